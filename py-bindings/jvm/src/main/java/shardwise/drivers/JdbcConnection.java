package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import shardwise.core.Json;

/**
 * A JDBC driver's connection, which is used for one thing at a time and may go back to the pool.
 */
class JdbcConnection extends DatabaseConnection {
  protected final Connection connection;
  private volatile Statement latest;
  private Inserts inserts;

  /** The terms on which it is kept when it is closed. Null once it may be in an unknown state. */
  private JsonNode pool;

  private boolean isClosed;

  JdbcConnection(Connection connection) {
    this.connection = connection;
  }

  synchronized void returnTo(JsonNode pool) {
    this.pool = pool;
  }

  @Override
  protected ArrayNode query(String sql) throws SQLException {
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

  @Override
  public final void load(JsonNode script, Chunk chunk) throws SQLException {
    try {
      super.load(script, chunk);
    } catch (SQLException | RuntimeException error) {
      returnTo(null);
      throw error;
    }
  }

  @Override
  protected ArrayNode describeResult(String sql) throws SQLException {
    try (Statement statement = newStatement();
        ResultSet result = statement.executeQuery(sql)) {
      return describeAll(result.getMetaData());
    }
  }

  @Override
  protected ScanInput startScan(String sql, JsonNode script) throws SQLException {
    ResultSet result = newStatement().executeQuery(sql);
    return new TaggedRows(result, Json.texts(script.path("wires")));
  }

  @Override
  protected void loadChunk(JsonNode script, Chunk chunk) throws SQLException {
    if (inserts == null) {
      inserts = new Inserts(script, this::prepare);
    }
    inserts.load(chunk);
  }

  @Override
  public ArrayNode tell(String kind, List<String> names) throws SQLException {
    throw new IllegalStateException("a bundled driver was asked for " + kind);
  }

  @Override
  public final void cancel() {
    if (withdraw()) {
      cancelStatement();
    }
  }

  @Override
  public final void abandon() {
    if (withdraw()) {
      cancelStatement();
      abort();
    }
    close();
  }

  @Override
  public final void close() {
    JsonNode terms;
    synchronized (this) {
      if (isClosed) {
        return;
      }
      isClosed = true;
      terms = pool;
    }
    if (terms != null && latest != null) {
      quietly(latest::close);
    }
    if (terms == null || !ConnectionPool.keep(connection, terms)) {
      disconnect();
    }
  }

  protected void cancelStatement() {
    Statement running = latest;
    if (running != null) {
      quietly(running::cancel);
    }
  }

  /** For a driver that would read the rest of a result when it is closed. */
  protected void abort() {}

  protected void disconnect() {
    quietly(connection::close);
  }

  @Override
  protected void execute(String sql) throws SQLException {
    try (Statement statement = newStatement()) {
      statement.execute(sql);
    }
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

  /** Sets the fetch size and the timeout, where the driver takes care of them. */
  protected void limit(Statement statement) throws SQLException {}

  /** Keeps it out of the pool. False if it is closed, and so may be another's by now. */
  private synchronized boolean withdraw() {
    pool = null;
    return !isClosed;
  }

  private PreparedStatement prepare(String sql) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    limit(statement);
    latest = statement;
    return statement;
  }

  protected final Statement newStatement() throws SQLException {
    Statement statement = connection.createStatement();
    configure(statement);
    latest = statement;
    return statement;
  }
}
