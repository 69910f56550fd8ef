package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import shardwise.core.Json;

/** One connection, used for one thing at a time. It runs what it is given and decides nothing. */
public class JdbcConnection implements AutoCloseable {
  protected final Connection connection;
  private volatile Statement latest;

  JdbcConnection(Connection connection) {
    this.connection = connection;
  }

  public void executeAll(JsonNode statements) throws SQLException {
    for (String sql : Json.texts(statements)) {
      try (Statement statement = newStatement()) {
        statement.execute(sql);
      }
    }
  }

  public ArrayNode rows(String sql) throws SQLException {
    ArrayNode rows = Json.list();
    try (Statement statement = newStatement();
        ResultSet result = statement.executeQuery(sql)) {
      ResultSetMetaData columns = result.getMetaData();
      while (result.next()) {
        ObjectNode row = rows.addObject();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
          row.put(columns.getColumnLabel(i), result.getString(i));
        }
      }
    }
    return rows;
  }

  public ArrayNode columns(String sql) throws SQLException {
    try (Statement statement = newStatement();
        ResultSet result = statement.executeQuery(sql)) {
      return describeAll(result.getMetaData());
    }
  }

  /** {@code script} is the core's reply to {@code openScan}. */
  public ScanInput scan(JsonNode script) throws SQLException {
    ResultSet result = newStatement().executeQuery(script.path("sql").asText());
    return new TaggedRows(result, Json.texts(script.path("wires")));
  }

  /** Stops the running statement. Any thread may call it. */
  public void cancel() {
    Statement running = latest;
    if (running != null) {
      quietly(running::cancel);
    }
  }

  /** Closes a connection whose scan was not read to its end. */
  public void abandon() {
    cancel();
    close();
  }

  @Override
  public void close() {
    quietly(connection::close);
  }

  protected final ArrayNode describeAll(ResultSetMetaData metadata) throws SQLException {
    ArrayNode columns = Json.list();
    for (int i = 1; i <= metadata.getColumnCount(); i++) {
      describe(metadata, i, columns.addObject().put("name", metadata.getColumnLabel(i)));
    }
    return columns;
  }

  protected void describe(ResultSetMetaData metadata, int index, ObjectNode column)
      throws SQLException {
    column.put("typeName", metadata.getColumnTypeName(index));
  }

  /** The text is final: braces in it are the user's, and no escapes of JDBC's. */
  protected void configure(Statement statement) throws SQLException {
    statement.setEscapeProcessing(false);
  }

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

  private Statement newStatement() throws SQLException {
    Statement statement = connection.createStatement();
    configure(statement);
    latest = statement;
    return statement;
  }
}
