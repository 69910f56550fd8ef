package shardwise.spark.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import org.apache.spark.util.ThreadUtils;
import shardwise.dialogue.FailureAt;
import shardwise.drivers.Chunk;
import shardwise.drivers.DatabaseConnection;

/**
 * Sends a task's chunks for one database from a thread of its own, so that Spark makes the next
 * meanwhile.
 */
final class Sender implements AutoCloseable {
  private final ExecutorService thread =
      ThreadUtils.newDaemonSingleThreadExecutor("shardwise-sender");
  private final DatabaseConnection connection;
  private CompletableFuture<Void> sending = CompletableFuture.completedFuture(null);
  private byte[] bytes = new byte[0];

  Sender(DatabaseConnection connection) {
    this.connection = connection;
  }

  /** Copies the chunk, once the one before it is loaded. */
  void send(JsonNode target, ByteBuffer content, int rows) throws SQLException {
    await();
    int length = content.remaining();
    if (length > bytes.length) {
      bytes = new byte[length + length / 8];
    }
    content.get(bytes, 0, length);
    Chunk chunk = new Chunk(bytes, length, rows);
    sending = CompletableFuture.runAsync(() -> load(target, chunk), thread);
  }

  void await() throws SQLException {
    try {
      sending.join();
    } catch (CompletionException error) {
      if (error.getCause() instanceof SQLException cause) {
        throw cause;
      }
      throw error;
    }
  }

  /** The connection is free afterwards. */
  @Override
  public void close() {
    if (!sending.isDone()) {
      connection.cancel();
    }
    sending.exceptionally(error -> null).join();
    thread.shutdown();
  }

  private void load(JsonNode target, Chunk chunk) {
    try {
      connection.load(target, chunk);
    } catch (SQLException error) {
      throw new CompletionException(new FailureAt(target.path("endpoint").asText(), error));
    }
  }
}
