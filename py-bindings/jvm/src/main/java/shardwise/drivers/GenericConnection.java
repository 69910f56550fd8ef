package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.execution.datasources.jdbc.JdbcUtils;
import org.apache.spark.sql.jdbc.JdbcDialect;
import org.apache.spark.sql.jdbc.JdbcDialects;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MetadataBuilder;
import scala.Option;
import shardwise.core.Json;

/** A connection that uses JDBC's own calls and escapes, and can give Spark's word on a database. */
final class GenericConnection extends UserConnection {
  private static final String BEGIN_AT_LEVEL = "BEGIN ISOLATION LEVEL ";

  /** In the order of JDBC's bits for them. */
  private static final List<String> ISOLATION_LEVELS =
      List.of("READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE");

  private final JdbcDialect dialect;

  GenericConnection(Connection connection, JsonNode settings) {
    super(connection, settings);
    dialect = JdbcDialects.get(settings.path("url").asText());
  }

  @Override
  protected ScanInput startScan(String sql, JsonNode script) throws SQLException {
    // Some drivers stream only inside a transaction.
    quietly(() -> connection.setAutoCommit(false));
    return super.startScan(sql, script);
  }

  @Override
  public ArrayNode tell(String kind, List<String> names) throws SQLException {
    if (kind.equals("classMethod")) {
      IrisClassMethods.call(connection, names);
      return Json.list();
    }
    return kind.equals("primaryKey")
        ? primaryKey(names.get(0), names.get(1))
        : Json.list().add(habits(names));
  }

  /** Databases do not share statements for transactions, so the core's stand for calls. */
  @Override
  protected void execute(String sql) throws SQLException {
    if (sql.startsWith(BEGIN_AT_LEVEL)) {
      int level = 1 << ISOLATION_LEVELS.indexOf(sql.substring(BEGIN_AT_LEVEL.length()));
      connection.setTransactionIsolation(level);
    }
    if (sql.equals("BEGIN") || sql.startsWith(BEGIN_AT_LEVEL)) {
      connection.setAutoCommit(false);
    } else if (sql.equals("COMMIT")) {
      connection.commit();
      connection.setAutoCommit(true);
    } else {
      super.execute(sql);
    }
  }

  /** The core writes JDBC's escapes for literals. */
  @Override
  protected void configure(Statement statement) throws SQLException {
    limit(statement);
  }

  @Override
  protected void describe(ResultSetMetaData metadata, int index, ObjectNode column)
      throws SQLException {
    super.describe(metadata, index, column);
    column.put("quotedName", dialect.quoteIdentifier(metadata.getColumnLabel(index)));
    column.put("autoIncrement", metadata.isAutoIncrement(index));
    MetadataBuilder details =
        new MetadataBuilder()
            .putLong("scale", metadata.getScale(index))
            .putBoolean("isSigned", metadata.isSigned(index))
            .putBoolean("isTimestampNTZ", false);
    Option<DataType> preferred =
        dialect.getCatalystType(
            metadata.getColumnType(index),
            metadata.getColumnTypeName(index),
            metadata.getPrecision(index),
            details);
    if (preferred.isDefined()) {
      column.put("sparkType", preferred.get().catalogString());
    }
  }

  private ArrayNode primaryKey(String schema, String table) throws SQLException {
    ArrayNode rows = Json.list();
    try (ResultSet keys =
        connection.getMetaData().getPrimaryKeys(null, schema.isEmpty() ? null : schema, table)) {
      while (keys.next()) {
        rows.addObject().put("schema_name", keys.getString(2)).put("name", keys.getString(4));
      }
    }
    return rows;
  }

  /** How the dialect quotes, renames and comments, and its name for each of Spark's types. */
  private ObjectNode habits(List<String> types) {
    String name = dialect.quoteIdentifier("x");
    Identifier table = Identifier.of(new String[0], "x");
    ObjectNode habits = Json.object().put("quote", name);
    habits.put("rename", dialect.renameTable(table, table).replace(name, "{}"));
    for (String type : types) {
      habits.put(
          type, JdbcUtils.getJdbcType(DataType.fromDDL(type), dialect).databaseTypeDefinition());
    }
    try {
      return habits.put("comment", dialect.getTableCommentQuery("{}", "x").replace("'x'", "{}"));
    } catch (Exception unsupported) {
      return habits;
    }
  }
}
