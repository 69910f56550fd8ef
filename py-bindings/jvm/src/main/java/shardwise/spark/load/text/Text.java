package shardwise.spark.load.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import shardwise.ShardwiseException;

/** The rows of a part as UTF-8. It counts the lines that pass. */
final class Text extends ProxyInputStream {
  private static final byte[] BYTE_ORDER_MARK = "\ufeff".getBytes(UTF_8);

  private final byte newline;
  private final int skippedLines;
  private int lines;

  /** {@code isFirst} is for the part that has the file's header. */
  Text(InputStream bytes, JsonNode layout, boolean isFirst) throws IOException {
    super(new BufferedInputStream(asUtf8(bytes, layout.path("encoding").asText())));
    newline = (byte) layout.path("newline").asText().charAt(0);
    skippedLines = isFirst ? layout.path("skipLines").asInt() : 0;
    in.mark(BYTE_ORDER_MARK.length);
    if (!Arrays.equals(in.readNBytes(BYTE_ORDER_MARK.length), BYTE_ORDER_MARK) || !isFirst) {
      in.reset();
    }
    for (int next = 0; lines < skippedLines && next >= 0; ) {
      next = read();
    }
  }

  /** What is said to be UTF-8 already is left for the core to check. */
  static InputStream asUtf8(InputStream bytes, String encoding) throws IOException {
    if (encoding.equals("utf-8")) {
      return bytes;
    }
    InputStreamReader text = new InputStreamReader(bytes, charsetOf(encoding).newDecoder());
    return ReaderInputStream.builder().setReader(text).setCharset(UTF_8).get();
  }

  private static Charset charsetOf(String encoding) {
    try {
      return Charset.forName(encoding.equals("macintosh") ? "MacRoman" : encoding);
    } catch (IllegalArgumentException unknown) {
      String advice = "Give one such as utf-8, utf-16le or windows-1250.";
      throw new ShardwiseException(
          "OPTION_INVALID", "the encoding \"" + encoding + "\" is not known. " + advice, false);
    }
  }

  int skippedLines() {
    return skippedLines;
  }

  int lines() {
    return lines;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    lines += next == newline ? 1 : 0;
    return next;
  }

  @Override
  public int read(byte[] bytes) throws IOException {
    return read(bytes, 0, bytes.length);
  }

  @Override
  public int read(byte[] bytes, int start, int length) throws IOException {
    int count = in.read(bytes, start, length);
    for (int i = start; i < start + count; i++) {
      lines += bytes[i] == newline ? 1 : 0;
    }
    return count;
  }
}
