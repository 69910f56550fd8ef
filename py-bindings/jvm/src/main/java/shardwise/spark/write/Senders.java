package shardwise.spark.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.executor.OutputMetrics;
import shardwise.core.Core;
import shardwise.drivers.DatabaseConnection;

/** Hands each chunk of a load to the sender for its table's database. */
final class Senders implements AutoCloseable {
  private static final int PREFIX_BYTES = 3 * Integer.BYTES;

  private final JsonNode load;
  private final Function<String, DatabaseConnection> connections;
  private final Map<String, Sender> senders = new HashMap<>();

  /** A connection that takes several chunks at once has a sender for each of its lanes. */
  private int turn;

  Senders(JsonNode load, Function<String, DatabaseConnection> connections) {
    this.load = load;
    this.connections = connections;
    // A driver that inserts binds each value by its column's description.
    load.path("targets")
        .forEach(target -> ((ObjectNode) target).set("columns", load.get("columns")));
  }

  /** Takes the core's ready chunk, and counts it for Spark's UI. */
  void send(Core core) throws SQLException {
    int place = core.loadChunk();
    ByteBuffer memory = ByteBuffer.wrap(core.memory()).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer content = memory.slice(place + PREFIX_BYTES, memory.getInt(place));
    JsonNode target = load.path("targets").get(memory.getInt(place + 2 * Integer.BYTES));
    int rows = memory.getInt(place + Integer.BYTES);
    OutputMetrics metrics = TaskContext.get().taskMetrics().outputMetrics();
    metrics.setRecordsWritten(metrics.recordsWritten() + rows);
    metrics.setBytesWritten(metrics.bytesWritten() + content.remaining());
    String endpoint = target.path("endpoint").asText();
    turn = (turn + 1) % load.path("lanes").asInt(1);
    senders
        .computeIfAbsent(turn + " " + endpoint, lane -> new Sender(connections.apply(endpoint)))
        .send(target, content, rows);
  }

  void await() throws SQLException {
    for (Sender sender : senders.values()) {
      sender.await();
    }
  }

  @Override
  public void close() {
    senders.values().forEach(Sender::close);
  }
}
