package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/** Turns a backslash and a quote, within quotes, into the two quotes that parsers know. */
final class DoubledQuotes extends InputStream {
  private final PushbackInputStream bytes;
  private final int quote;
  private final String openers;
  private boolean isQuoted;
  private boolean mayOpen = true;
  private boolean owesQuote;

  DoubledQuotes(InputStream text, JsonNode layout) {
    bytes = new PushbackInputStream(new BufferedInputStream(text));
    quote = layout.path("quote").asText().charAt(0);
    openers = layout.path("delimiter").asText() + layout.path("newline").asText();
  }

  @Override
  public int read() throws IOException {
    if (owesQuote) {
      owesQuote = false;
      return quote;
    }
    int next = bytes.read();
    if (isQuoted && next == '\\') {
      return escaped();
    }
    boolean turns = next == quote && (isQuoted || mayOpen);
    isQuoted ^= turns;
    mayOpen = turns || openers.indexOf(next) >= 0;
    return next;
  }

  /** The inherited one would swallow an error after its first byte. */
  @Override
  public int read(byte[] into, int start, int length) throws IOException {
    for (int count = 0; count < length; count++) {
      int next = read();
      if (next < 0) {
        return count == 0 ? -1 : count;
      }
      into[start + count] = (byte) next;
    }
    return length;
  }

  private int escaped() throws IOException {
    int next = bytes.read();
    owesQuote = next == quote;
    if (!owesQuote && next != '\\' && next >= 0) {
      bytes.unread(next);
    }
    return owesQuote ? quote : '\\';
  }
}
