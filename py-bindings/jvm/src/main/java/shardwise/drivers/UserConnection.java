package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import shardwise.core.Json;

/** A connection through a driver that the user supplies. */
class UserConnection extends JdbcConnection {
  private final JsonNode settings;

  /** {@code settings} is the core's candidate that had a driver. */
  UserConnection(Connection connection, JsonNode settings) {
    super(connection);
    this.settings = settings;
  }

  /** Preparing a statement describes it without running it, in the drivers that can. */
  @Override
  protected ArrayNode describeResult(String sql) throws SQLException {
    try (PreparedStatement prepared = connection.prepareStatement(sql)) {
      ResultSetMetaData metadata = prepared.getMetaData();
      return metadata == null ? super.describeResult(sql) : describeAll(metadata);
    }
  }

  @Override
  protected void loadChunk(JsonNode script, Chunk chunk) throws SQLException {
    if (script.path("format").asText().equals("tab-separated")) {
      loadAsFile(script, chunk);
    } else {
      super.loadChunk(script, chunk);
    }
  }

  @Override
  protected void abort() {
    quietly(() -> connection.abort(Runnable::run));
  }

  @Override
  protected void disconnect() {
    quietly(
        () -> {
          if (!connection.getAutoCommit()) {
            connection.rollback();
          }
        });
    super.disconnect();
  }

  @Override
  public ArrayNode tell(String kind, List<String> names) throws SQLException {
    return Json.list().add(Json.object().put("className", settings.path("className").asText()));
  }

  @Override
  protected void configure(Statement statement) throws SQLException {
    limit(statement);
    super.configure(statement);
  }

  @Override
  protected void limit(Statement statement) throws SQLException {
    statement.setFetchSize(settings.path("fetchSize").asInt());
    if (settings.path("timeoutSeconds").asInt() > 0) {
      statement.setQueryTimeout(settings.path("timeoutSeconds").asInt());
    }
  }

  @Override
  protected void describe(ResultSetMetaData metadata, int index, ObjectNode column)
      throws SQLException {
    super.describe(metadata, index, column);
    column.put("sqlType", metadata.getColumnType(index));
    column.put("precision", metadata.getPrecision(index)).put("scale", metadata.getScale(index));
    column.put("unsigned", !metadata.isSigned(index));
  }

  /** Whichever file the server names, it gets the chunk. */
  private void loadAsFile(JsonNode script, Chunk chunk) throws SQLException {
    int taken;
    try (Statement statement = newStatement()) {
      statement
          .getClass()
          .getMethod("setLocalInfileInputStream", InputStream.class)
          .invoke(statement, new ByteArrayInputStream(chunk.bytes(), 0, chunk.length()));
      taken = statement.executeUpdate(script.path("sql").asText());
    } catch (ReflectiveOperationException error) {
      throw new SQLException("the driver cannot send a stream for LOAD DATA", error);
    }
    JsonNode warning = rows(script.path("warningsSql").asText()).path(0);
    if (!warning.isMissingNode()) {
      throw new SQLException(warning.path("Message").asText(), "", warning.path("Code").asInt());
    }
    if (taken != chunk.rows()) {
      throw new SQLException("the server took " + taken + " of " + chunk.rows() + " rows");
    }
  }
}
