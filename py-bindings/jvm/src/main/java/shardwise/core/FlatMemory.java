package shardwise.core;

import com.dylibso.chicory.runtime.ConstantEvaluators;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.wasm.types.ActiveDataSegment;
import com.dylibso.chicory.wasm.types.DataSegment;
import com.dylibso.chicory.wasm.types.MemoryLimits;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.apache.spark.unsafe.Platform;

/**
 * The module's memory as one array. Chicory's own is an array for each page, which a socket cannot
 * fill and Spark cannot read in place.
 */
final class FlatMemory implements Memory {
  private final int initialPages;
  private byte[] bytes;

  FlatMemory(MemoryLimits limits) {
    if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
      throw new UnsupportedOperationException("Shardwise needs a little-endian machine");
    }
    initialPages = limits.initialPages();
    bytes = new byte[initialPages * PAGE_SIZE];
  }

  /** A VarHandle would check this too, and is much slower until the JVM has compiled its caller. */
  private static long checked(byte[] memory, int address, int width) {
    return Platform.BYTE_ARRAY_OFFSET
        + (long) Objects.checkIndex(address, memory.length - width + 1);
  }

  private static UnsupportedOperationException unused() {
    return new UnsupportedOperationException("the core has no threads and no passive data");
  }

  byte[] bytes() {
    return bytes;
  }

  @Override
  public void initialize(Instance instance, DataSegment[] segments) {
    for (DataSegment segment : segments) {
      if (segment instanceof ActiveDataSegment active) {
        long[] offset =
            ConstantEvaluators.computeConstantValue(instance, active.offsetInstructions());
        write((int) offset[0], active.data());
      }
    }
  }

  @Override
  public int grow(int more) {
    int before = pages();
    if (more < 0 || more > RUNTIME_MAX_PAGES - before) {
      return -1;
    }
    bytes = Arrays.copyOf(bytes, (before + more) * PAGE_SIZE);
    return before;
  }

  @Override
  public int pages() {
    return bytes.length / PAGE_SIZE;
  }

  @Override
  public int initialPages() {
    return initialPages;
  }

  @Override
  public int maximumPages() {
    return RUNTIME_MAX_PAGES;
  }

  @Override
  public boolean shared() {
    return false;
  }

  @Override
  public byte read(int address) {
    return bytes[address];
  }

  @Override
  public short readShort(int address) {
    byte[] memory = bytes;
    return Platform.getShort(memory, checked(memory, address, Short.BYTES));
  }

  @Override
  public long readU16(int address) {
    return readShort(address) & 0xffff;
  }

  @Override
  public int readInt(int address) {
    byte[] memory = bytes;
    return Platform.getInt(memory, checked(memory, address, Integer.BYTES));
  }

  @Override
  public long readLong(int address) {
    byte[] memory = bytes;
    return Platform.getLong(memory, checked(memory, address, Long.BYTES));
  }

  @Override
  public long readF32(int address) {
    return readInt(address);
  }

  @Override
  public float readFloat(int address) {
    return Float.intBitsToFloat(readInt(address));
  }

  @Override
  public long readF64(int address) {
    return readLong(address);
  }

  @Override
  public double readDouble(int address) {
    return Double.longBitsToDouble(readLong(address));
  }

  @Override
  public byte[] readBytes(int address, int length) {
    byte[] memory = bytes;
    Objects.checkFromIndexSize(address, length, memory.length);
    return Arrays.copyOfRange(memory, address, address + length);
  }

  @Override
  public void writeByte(int address, byte value) {
    bytes[address] = value;
  }

  @Override
  public void writeShort(int address, short value) {
    byte[] memory = bytes;
    Platform.putShort(memory, checked(memory, address, Short.BYTES), value);
  }

  @Override
  public void writeI32(int address, int value) {
    byte[] memory = bytes;
    Platform.putInt(memory, checked(memory, address, Integer.BYTES), value);
  }

  @Override
  public void writeLong(int address, long value) {
    byte[] memory = bytes;
    Platform.putLong(memory, checked(memory, address, Long.BYTES), value);
  }

  @Override
  public void writeF32(int address, float value) {
    writeI32(address, Float.floatToRawIntBits(value));
  }

  @Override
  public void writeF64(int address, double value) {
    writeLong(address, Double.doubleToRawLongBits(value));
  }

  @Override
  public void write(int address, byte[] data, int offset, int length) {
    System.arraycopy(data, offset, bytes, address, length);
  }

  @Override
  public void copy(int target, int source, int length) {
    System.arraycopy(bytes, source, bytes, target, length);
  }

  @Override
  public void fill(byte value, int start, int end) {
    Arrays.fill(bytes, start, end, value);
  }

  @Override
  public void zero() {
    fill((byte) 0, 0, bytes.length);
  }

  @Override
  public void initPassiveSegment(int segment, int target, int offset, int length) {
    throw unused();
  }

  @Override
  public void drop(int segment) {
    throw unused();
  }

  @Override
  @SuppressWarnings("removal")
  public Object lock(int address) {
    throw unused();
  }

  @Override
  @SuppressWarnings("removal")
  public int waitOn(int address, int expected, long timeout) {
    throw unused();
  }

  @Override
  @SuppressWarnings("removal")
  public int waitOn(int address, long expected, long timeout) {
    throw unused();
  }

  @Override
  @SuppressWarnings("removal")
  public int notify(int address, int threads) {
    throw unused();
  }
}
