package shardwise.spark.load.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import shardwise.core.Core;

/** Gathers what a parser finds in the core's format for records (docs/wasm-boundary.md). */
final class Records {
  static final int MOST_BYTES = 128 << 20;

  private static final int HEAD_BYTES = 8;
  private static final int END_OF_RECORDS = -1;

  /** In the order of the core's numbers. */
  enum Kind {
    BARE,
    QUOTED,
    NULL,
    FAULT
  }

  /** Turns text into records. */
  interface Parser {
    /** Adds the next one. Gives false at the end, and after a fault that it cannot get past. */
    boolean next() throws IOException;

    /** The line that it has reached. */
    int line();
  }

  private ByteBuffer buffer = ByteBuffer.allocate(1 << 19).order(ByteOrder.LITTLE_ENDIAN);

  /** Where the open record starts, or -1. */
  private int start = -1;

  int size() {
    return buffer.position();
  }

  void open(int line) {
    reserve(HEAD_BYTES);
    start = buffer.position();
    buffer.putInt(END_OF_RECORDS).putInt(line);
  }

  /** Each character stands for one byte. */
  void add(Kind kind, char[] bytes, int first, int count) {
    reserve(Integer.BYTES + count);
    int place = buffer.putInt(count << 2 | kind.ordinal()).position();
    byte[] target = buffer.array();
    for (int i = 0; i < count; i++) {
      target[place + i] = (byte) bytes[first + i];
    }
    buffer.position(place + count);
  }

  void add(Kind kind, byte[] bytes) {
    reserve(Integer.BYTES + bytes.length);
    buffer.putInt(bytes.length << 2 | kind.ordinal()).put(bytes);
  }

  void close() {
    buffer.putInt(start, buffer.position() - start - HEAD_BYTES);
    start = -1;
  }

  /** {@code size} is from between two records. */
  void rewind(int size) {
    buffer.position(size);
    start = -1;
  }

  /** Ends the open record, or else a new one, with a fault. {@code text} may be null. */
  void fail(int line, String fault, byte[] text) {
    if (start < 0) {
      open(line);
    }
    buffer.putInt(start + Integer.BYTES, line);
    add(Kind.FAULT, fault.getBytes(UTF_8));
    if (text != null) {
      add(Kind.BARE, text);
    }
    close();
  }

  void end(int lines) {
    open(lines);
    start = -1;
  }

  /** Makes them the input of the core's pass, and gives their length. */
  int moveTo(Core core) {
    int length = buffer.position();
    int place = core.scanInput(length);
    System.arraycopy(buffer.array(), 0, core.memory(), place, length);
    buffer.clear();
    return length;
  }

  private void reserve(int more) {
    if (buffer.remaining() < more) {
      int needed = Math.addExact(buffer.position(), more);
      ByteBuffer larger = ByteBuffer.allocate(needed + needed / 2).order(ByteOrder.LITTLE_ENDIAN);
      buffer = larger.put(buffer.flip());
    }
  }
}
