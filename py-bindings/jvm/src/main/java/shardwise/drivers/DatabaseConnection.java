package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.sql.SQLException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import shardwise.core.Json;

/** One connection. It logs and runs what it is given, and decides nothing. */
public abstract class DatabaseConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DatabaseConnection.class);

  /** The user's own statement may hold a secret, and so is not logged. */
  final void initialise(JsonNode statements) throws SQLException {
    for (String sql : Json.texts(statements)) {
      logged("(sessionInitStatement)");
      execute(sql);
    }
  }

  public final void executeAll(JsonNode statements) throws SQLException {
    for (String sql : Json.texts(statements)) {
      execute(logged(sql));
    }
  }

  public final ArrayNode rows(String sql) throws SQLException {
    return query(logged(sql));
  }

  public final ArrayNode columns(String sql) throws SQLException {
    return describeResult(logged(sql));
  }

  /** {@code script} is the core's reply to {@code openScan}. */
  public final ScanInput scan(JsonNode script) throws SQLException {
    return startScan(logged(script.path("sql").asText()), script);
  }

  /** Loads one chunk from the core's encoder, and fails if the database did not take all of it. */
  public void load(JsonNode script, Chunk chunk) throws SQLException {
    LOG.debug("{} -- {} rows", script.path("sql").asText(), chunk.rows());
    loadChunk(script, chunk);
  }

  /** Answers a question about the catalog that is not a statement. */
  public abstract ArrayNode tell(String kind, List<String> names) throws SQLException;

  /** Stops the running statement. Any thread may call it. */
  public abstract void cancel();

  /** Closes a connection whose scan was not read to its end. */
  public abstract void abandon();

  @Override
  public abstract void close();

  protected abstract void execute(String sql) throws SQLException;

  protected abstract ArrayNode query(String sql) throws SQLException;

  protected abstract ArrayNode describeResult(String sql) throws SQLException;

  protected abstract ScanInput startScan(String sql, JsonNode script) throws SQLException;

  protected abstract void loadChunk(JsonNode script, Chunk chunk) throws SQLException;

  interface Step {
    void run() throws SQLException;
  }

  static void quietly(Step step) {
    try {
      step.run();
    } catch (SQLException ignored) {
      // The connection is on its way out, and the reason for that is reported elsewhere.
    }
  }

  private static String logged(String sql) {
    LOG.debug("{}", sql);
    return sql;
  }
}
