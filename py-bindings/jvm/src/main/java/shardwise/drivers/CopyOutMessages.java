package shardwise.drivers;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static shardwise.drivers.Reflection.invoke;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import shardwise.core.Core;

/**
 * A COPY through the driver's public interface, as the server's messages again. It is for a
 * connection provider that logs in with its own copy of the driver, whose insides are not known.
 */
final class CopyOutMessages implements ScanInput {
  private static final int CHUNK_BYTES = 128 * 1024;

  private final Object copy;
  private final ByteArrayOutputStream messages = new ByteArrayOutputStream(2 * CHUNK_BYTES);

  CopyOutMessages(Object connection, String sql) throws SQLException {
    copy = invoke(invoke(connection, "getCopyAPI"), "copyOut", sql);
  }

  @Override
  public int fill(Core core) throws SQLException {
    messages.reset();
    boolean hasMore = true;
    while (hasMore && messages.size() < CHUNK_BYTES) {
      byte[] row = (byte[]) invoke(copy, "readFromCopy");
      hasMore = row != null;
      if (hasMore) {
        add('d', row);
      } else {
        add('C', ("COPY " + invoke(copy, "getHandledRowCount") + "\0").getBytes(US_ASCII));
        add('Z', new byte[] {'T'});
      }
    }
    int place = core.scanInput(messages.size());
    System.arraycopy(messages.toByteArray(), 0, core.memory(), place, messages.size());
    return messages.size();
  }

  private void add(char kind, byte[] content) {
    messages.write(kind);
    messages.writeBytes(
        ByteBuffer.allocate(Integer.BYTES).putInt(Integer.BYTES + content.length).array());
    messages.writeBytes(content);
  }
}
