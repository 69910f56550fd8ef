package shardwise.spark.vectors;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;

/** One Arrow array, read in place in the core's memory. */
final class CoreVector extends ColumnVector {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);
  private static final int ENTRY_BYTES = 24;
  private static final int MOST_LONG_DIGITS = 18;

  private final CoreVector child;
  private final ZoneShift shift;
  private byte[] memory;
  private int nullCount;
  private int validity;
  private int offsets;
  private int data;

  CoreVector(DataType type, String coreType, ZoneId zone) {
    super(type);
    child =
        type instanceof ArrayType list ? new CoreVector(list.elementType(), coreType, zone) : null;
    boolean isZoneless = type instanceof TimestampType && !coreType.contains("timestamptz");
    shift = isZoneless && !zone.normalized().equals(ZoneOffset.UTC) ? new ZoneShift(zone) : null;
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  static int intAt(byte[] memory, int place) {
    return (int) INTS.get(memory, place);
  }

  /** Reads the array's entry in a batch's description, and returns the place of the next entry. */
  int load(byte[] coreMemory, int entry) {
    memory = coreMemory;
    nullCount = intAt(memory, entry + 4);
    validity = intAt(memory, entry + 8);
    offsets = intAt(memory, entry + 12);
    data = intAt(memory, entry + 16);
    return child == null ? entry + ENTRY_BYTES : child.load(memory, entry + ENTRY_BYTES);
  }

  @Override
  public boolean hasNull() {
    return nullCount > 0;
  }

  @Override
  public int numNulls() {
    return nullCount;
  }

  @Override
  public boolean isNullAt(int row) {
    return nullCount > 0 && !bit(validity, row);
  }

  @Override
  public boolean getBoolean(int row) {
    return bit(data, row);
  }

  @Override
  public byte getByte(int row) {
    return memory[data + row];
  }

  @Override
  public short getShort(int row) {
    return (short) SHORTS.get(memory, data + row * Short.BYTES);
  }

  @Override
  public int getInt(int row) {
    return intAt(memory, data + row * Integer.BYTES);
  }

  @Override
  public long getLong(int row) {
    long value = word(row);
    return shift == null ? value : shift.toInstant(value);
  }

  @Override
  public float getFloat(int row) {
    return Float.intBitsToFloat(getInt(row));
  }

  @Override
  public double getDouble(int row) {
    return Double.longBitsToDouble(word(row));
  }

  @Override
  public Decimal getDecimal(int row, int precision, int scale) {
    if (isNullAt(row)) {
      return null;
    }
    long low = word(2 * row);
    if (precision <= MOST_LONG_DIGITS) {
      return Decimal.createUnsafe(low, precision, scale);
    }
    byte[] bigEndian =
        ByteBuffer.allocate(2 * Long.BYTES).putLong(word(2 * row + 1)).putLong(low).array();
    return Decimal.apply(new BigDecimal(new BigInteger(bigEndian), scale), precision, scale);
  }

  @Override
  public UTF8String getUTF8String(int row) {
    int start = offset(row);
    return isNullAt(row)
        ? null
        : UTF8String.fromBytes(memory, data + start, offset(row + 1) - start);
  }

  @Override
  public byte[] getBinary(int row) {
    return isNullAt(row)
        ? null
        : Arrays.copyOfRange(memory, data + offset(row), data + offset(row + 1));
  }

  @Override
  public ColumnarArray getArray(int row) {
    return isNullAt(row)
        ? null
        : new ColumnarArray(child, offset(row), offset(row + 1) - offset(row));
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw new UnsupportedOperationException("no column is a map");
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    throw new UnsupportedOperationException("no column is a struct");
  }

  @Override
  public void close() {
    // The memory is the core's, and goes with it.
  }

  private boolean bit(int bits, int row) {
    return (memory[bits + (row >> 3)] >> (row & 7) & 1) != 0;
  }

  private long word(int index) {
    return (long) LONGS.get(memory, data + index * Long.BYTES);
  }

  private int offset(int row) {
    return intAt(memory, offsets + row * Integer.BYTES);
  }
}
