package shardwise.drivers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static shardwise.drivers.Reflection.CONNECTION_FAILURE;
import static shardwise.drivers.Reflection.field;
import static shardwise.drivers.Reflection.invoke;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;

/**
 * The driver logs in and runs the setup. Then its socket's bytes go straight into the core, since
 * its own COPY interface locks and allocates for each row. The driver is bundled, so its insides
 * are known.
 */
final class PostgresqlConnection extends JdbcConnection {
  private static final int READ_BYTES = 128 * 1024;

  PostgresqlConnection(Connection connection) {
    super(connection);
  }

  @Override
  protected ScanInput startScan(String sql, JsonNode script) throws SQLException {
    if (!BundledDrivers.made(own())) {
      return new CopyOutMessages(own(), sql);
    }
    Object stream = field(invoke(own(), "getQueryExecutor"), "pgStream");
    InputStream input = (InputStream) invoke(field(stream, "pgInput"), "getWrapped");
    OutputStream output = (OutputStream) field(stream, "pgOutput");
    try {
      output.write(queryMessage(sql));
      output.flush();
    } catch (IOException error) {
      throw new SQLException(error.getMessage(), CONNECTION_FAILURE);
    }
    return core -> {
      int place = core.scanInput(READ_BYTES);
      return read(input, core.memory(), place);
    };
  }

  @Override
  protected void loadChunk(JsonNode script, Chunk chunk) throws SQLException {
    Object copy = invoke(invoke(own(), "getCopyAPI"), "copyIn", script.path("sql").asText());
    invoke(copy, "writeToCopy", chunk.bytes(), 0, chunk.length());
    invoke(copy, "endCopy");
  }

  @Override
  protected void cancelStatement() {
    quietly(() -> invoke(own(), "cancelQuery"));
  }

  @Override
  protected void describe(ResultSetMetaData metadata, int index, ObjectNode column)
      throws SQLException {
    Object field = ((Object[]) field(metadata, "fields"))[index - 1];
    column.put("typeId", Integer.toUnsignedLong((Integer) invoke(field, "getOID")));
    column.put("modifier", (Integer) invoke(field, "getMod"));
  }

  /** A connection provider may have wrapped the driver's. */
  private Connection own() throws SQLException {
    return connection.unwrap(Connection.class);
  }

  private static byte[] queryMessage(String sql) {
    byte[] text = sql.getBytes(UTF_8);
    int length = Integer.BYTES + text.length + 1;
    return ByteBuffer.allocate(1 + length).put((byte) 'Q').putInt(length).put(text).array();
  }

  private static int read(InputStream input, byte[] target, int place) throws SQLException {
    try {
      int length = input.read(target, place, READ_BYTES);
      if (length < 0) {
        throw new SQLException("the server closed the connection", CONNECTION_FAILURE);
      }
      return length;
    } catch (IOException error) {
      throw new SQLException(error.getMessage(), CONNECTION_FAILURE);
    }
  }
}
