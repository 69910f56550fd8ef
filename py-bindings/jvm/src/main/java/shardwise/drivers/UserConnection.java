package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.spark.sql.jdbc.JdbcDialect;
import org.apache.spark.sql.jdbc.JdbcDialects;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MetadataBuilder;
import scala.Option;

/** A connection through a driver that the user supplies. */
final class UserConnection extends JdbcConnection {
  private final JsonNode settings;

  /** Null unless the core knows nothing of the database, and so needs Spark's word on it. */
  private final JdbcDialect dialect;

  /** {@code settings} is the core's candidate that had a driver. */
  UserConnection(Connection connection, JsonNode settings) {
    super(connection);
    this.settings = settings;
    this.dialect =
        settings.path("isGeneric").asBoolean()
            ? JdbcDialects.get(settings.path("url").asText())
            : null;
  }

  /** Preparing a statement describes it without running it, in the drivers that can. */
  @Override
  public ArrayNode columns(String sql) throws SQLException {
    try (PreparedStatement prepared = connection.prepareStatement(sql)) {
      ResultSetMetaData metadata = prepared.getMetaData();
      return metadata == null ? super.columns(sql) : describeAll(metadata);
    }
  }

  @Override
  public ScanInput scan(JsonNode script) throws SQLException {
    if (dialect != null) {
      // Some drivers stream only inside a transaction.
      quietly(() -> connection.setAutoCommit(false));
    }
    return super.scan(script);
  }

  /** Closing would first read the rest of the result. */
  @Override
  public void abandon() {
    cancel();
    quietly(() -> connection.abort(Runnable::run));
    close();
  }

  @Override
  public void close() {
    quietly(
        () -> {
          if (!connection.getAutoCommit()) {
            connection.rollback();
          }
        });
    super.close();
  }

  @Override
  protected void configure(Statement statement) throws SQLException {
    statement.setFetchSize(settings.path("fetchSize").asInt());
    if (settings.path("timeoutSeconds").asInt() > 0) {
      statement.setQueryTimeout(settings.path("timeoutSeconds").asInt());
    }
    if (dialect == null) {
      super.configure(statement);
    }
  }

  @Override
  protected void describe(ResultSetMetaData metadata, int index, ObjectNode column)
      throws SQLException {
    int type = metadata.getColumnType(index);
    String typeName = metadata.getColumnTypeName(index);
    int precision = metadata.getPrecision(index);
    column.put("sqlType", type).put("typeName", typeName).put("precision", precision);
    column.put("scale", metadata.getScale(index)).put("unsigned", !metadata.isSigned(index));
    if (dialect == null) {
      return;
    }
    column.put("quotedName", dialect.quoteIdentifier(metadata.getColumnLabel(index)));
    MetadataBuilder details =
        new MetadataBuilder()
            .putLong("scale", metadata.getScale(index))
            .putBoolean("isSigned", metadata.isSigned(index))
            .putBoolean("isTimestampNTZ", false);
    Option<DataType> preferred = dialect.getCatalystType(type, typeName, precision, details);
    if (preferred.isDefined()) {
      column.put("sparkType", preferred.get().catalogString());
    }
  }
}
