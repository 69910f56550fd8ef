package shardwise.spark.write;

import static org.apache.spark.unsafe.Platform.BYTE_ARRAY_OFFSET;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import shardwise.spark.vectors.ZoneShift;

/** Gathers one column of Spark's rows in Arrow's layout. */
final class ColumnPacker {
  /** What describes one array to the core. */
  static final int DESCRIPTION_BYTES = 24;

  private static final long MICROS_PER_SECOND = 1_000_000;
  private static final int WIDEST_VALUE = 16;

  private enum Kind {
    NULL(0),
    BOOLEAN(0),
    BYTE(1),
    SHORT(2),
    INT(4),
    LONG(8),
    FLOAT(4),
    DOUBLE(8),
    CLOCK_TIME(8),
    INSTANT(8),
    START_OF_DAY(8),
    DECIMAL(WIDEST_VALUE),
    TEXT(0),
    BINARY(0),
    LIST(0);

    final int width;

    Kind(int width) {
      this.width = width;
    }
  }

  private final Kind kind;
  private final int width;
  private final DecimalType decimal;
  private final ZoneId zone;
  private final ZoneShift shift;
  private final ColumnPacker child;
  private byte[] nulls = new byte[0];
  private byte[] data = new byte[0];
  private int[] offsets = new int[1];
  private int capacity;
  private int count;
  private int used;
  private boolean hasNulls;

  /** With a {@code zone}, instants become the times that its clocks showed, and the reverse. */
  ColumnPacker(DataType declared, ZoneId zone) {
    DataType type = TypeNames.stored(declared);
    this.zone = zone;
    shift = zone == null ? null : new ZoneShift(zone);
    kind = kindOf(TypeNames.of(type), zone);
    width = kind.width;
    decimal = type instanceof DecimalType own ? own : null;
    child = type instanceof ArrayType array ? new ColumnPacker(array.elementType(), zone) : null;
  }

  private static Kind kindOf(String type, ZoneId zone) {
    return switch (type.replaceFirst("[(<].*", "")) {
      case "null" -> Kind.NULL;
      case "boolean" -> Kind.BOOLEAN;
      case "int8" -> Kind.BYTE;
      case "int16" -> Kind.SHORT;
      case "int32" -> Kind.INT;
      case "date" -> zone == null ? Kind.INT : Kind.START_OF_DAY;
      case "timestamp" -> zone == null ? Kind.LONG : Kind.INSTANT;
      case "float32" -> Kind.FLOAT;
      case "float64" -> Kind.DOUBLE;
      case "decimal" -> Kind.DECIMAL;
      case "text" -> Kind.TEXT;
      case "binary" -> Kind.BINARY;
      case "list" -> Kind.LIST;
      default -> zone == null ? Kind.LONG : Kind.CLOCK_TIME;
    };
  }

  /** Returns about how many bytes the value took. */
  int add(SpecializedGetters row, int ordinal) {
    if (count == capacity) {
      grow();
    }
    int before = used;
    int elements = 0;
    if (row.isNullAt(ordinal)) {
      nulls[count >> 3] |= (byte) (1 << (count & 7));
      hasNulls = true;
    } else if (kind == Kind.LIST) {
      elements = addList(row.getArray(ordinal));
    } else {
      addValue(row, ordinal, BYTE_ARRAY_OFFSET + (long) count * width);
    }
    offsets[++count] = child == null ? used : child.count;
    return used - before + elements + Math.max(width, Integer.BYTES);
  }

  int arrays() {
    return child == null ? 1 : 1 + child.arrays();
  }

  /** The most bytes that {@link #moveTo} writes, beside the descriptions. */
  int size() {
    return bitBytes() + offsetBytes() + dataBytes() + (child == null ? 0 : child.size());
  }

  /** Both buffers view the same batch. The packer is empty afterwards. */
  void moveTo(ByteBuffer descriptions, ByteBuffer buffers) {
    descriptions.putInt(count).putInt(hasNulls ? 1 : 0).putInt(buffers.position());
    for (int i = 0; hasNulls && i < bitBytes(); i++) {
      buffers.put((byte) ~nulls[i]);
    }
    descriptions.putInt(buffers.position());
    buffers.asIntBuffer().put(offsets, 0, offsetBytes() / Integer.BYTES);
    buffers.position(buffers.position() + offsetBytes());
    descriptions.putInt(buffers.position()).putInt(dataBytes());
    buffers.put(data, 0, dataBytes());
    if (child != null) {
      child.moveTo(descriptions, buffers);
    }
    Arrays.fill(nulls, 0, bitBytes(), (byte) 0);
    if (kind == Kind.BOOLEAN) {
      Arrays.fill(data, (byte) 0);
    }
    count = 0;
    used = 0;
    hasNulls = false;
  }

  private int bitBytes() {
    return (count + 7) >> 3;
  }

  private int offsetBytes() {
    return kind.compareTo(Kind.TEXT) >= 0 ? (count + 1) * Integer.BYTES : 0;
  }

  private int dataBytes() {
    return kind == Kind.BOOLEAN ? bitBytes() : count * width + used;
  }

  private void grow() {
    capacity = Math.max(2 * capacity, 64);
    nulls = Arrays.copyOf(nulls, capacity / 8);
    offsets = Arrays.copyOf(offsets, capacity + 1);
    data = Arrays.copyOf(data, Math.max(data.length, capacity * Math.max(width, 1)));
  }

  private void addValue(SpecializedGetters row, int ordinal, long at) {
    switch (kind) {
      case BOOLEAN -> data[count >> 3] |= (byte) ((row.getBoolean(ordinal) ? 1 : 0) << (count & 7));
      case BYTE -> data[count] = row.getByte(ordinal);
      case SHORT -> Platform.putShort(data, at, row.getShort(ordinal));
      case INT -> Platform.putInt(data, at, row.getInt(ordinal));
      case LONG -> Platform.putLong(data, at, row.getLong(ordinal));
      case FLOAT -> Platform.putFloat(data, at, row.getFloat(ordinal));
      case DOUBLE -> Platform.putDouble(data, at, row.getDouble(ordinal));
      case CLOCK_TIME -> Platform.putLong(data, at, clockTime(row.getLong(ordinal)));
      case INSTANT -> Platform.putLong(data, at, shift.toInstant(row.getLong(ordinal)));
      case START_OF_DAY -> Platform.putLong(data, at, startOfDay(row.getInt(ordinal)));
      case DECIMAL -> addDecimal(row, ordinal, at);
      case TEXT -> addBytes(row.getUTF8String(ordinal));
      default -> addBytes(UTF8String.fromBytes(row.getBinary(ordinal)));
    }
  }

  private void addDecimal(SpecializedGetters row, int ordinal, long at) {
    long low;
    long high;
    // Such a row holds a short decimal as its unscaled value, so no object need be made.
    if (row instanceof UnsafeRow && decimal.precision() <= Decimal.MAX_LONG_DIGITS()) {
      low = row.getLong(ordinal);
      high = low >> 63;
    } else {
      Decimal value = row.getDecimal(ordinal, decimal.precision(), decimal.scale());
      BigInteger unscaled = value.toJavaBigDecimal().setScale(decimal.scale()).unscaledValue();
      low = unscaled.longValue();
      high = unscaled.shiftRight(Long.SIZE).longValue();
    }
    Platform.putLong(data, at, low);
    Platform.putLong(data, at + Long.BYTES, high);
  }

  private void addBytes(UTF8String bytes) {
    int end = Math.addExact(used, bytes.numBytes());
    if (end > data.length) {
      data = Arrays.copyOf(data, Math.max(end, data.length + data.length / 2));
    }
    bytes.writeToMemory(data, BYTE_ARRAY_OFFSET + (long) used);
    used = end;
  }

  private int addList(ArrayData elements) {
    int bytes = 0;
    for (int i = 0; i < elements.numElements(); i++) {
      bytes += child.add(elements, i);
    }
    return bytes;
  }

  private long startOfDay(int days) {
    return shift.toInstant(Math.multiplyExact(TimeUnit.DAYS.toSeconds(days), MICROS_PER_SECOND));
  }

  private long clockTime(long micros) {
    Instant instant = Instant.ofEpochSecond(Math.floorDiv(micros, MICROS_PER_SECOND));
    long offset = zone.getRules().getOffset(instant).getTotalSeconds();
    return Math.addExact(micros, offset * MICROS_PER_SECOND);
  }
}
