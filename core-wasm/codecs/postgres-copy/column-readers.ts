import { ColumnReader, CURSOR_BYTES } from "../block";
import { ColumnBuilder, LONGEST_WORD_COPY } from "../column-builder";
import { readArrayField } from "./arrays";
import { readInt32, readInt64, swap32 } from "./big-endian";
import { EPOCH_DAYS, EPOCH_MICROS, readField, Wire } from "./fields";
import { NOT_SHORT, shortNumeric } from "./numeric";

// The loops take the usual values, and leave all others to `readAny`.

function readAny(builder: ColumnBuilder, index: i32, cursor: i32): bool {
  const position = load<i32>(cursor);
  const end = load<i32>(cursor, 4);
  const next = builder.child ? readArrayField(builder, index, position, end) : readField(builder, index, position, end);
  store<i32>(cursor, next);
  return next >= 0;
}

/** Takes the field if it is a NULL, and leaves the value's slot to the caller. */
function takeNull(validity: i32, index: i32, cursor: i32): bool {
  const position = load<i32>(cursor);
  if (load<i32>(position) != -1 || position + 4 > load<i32>(cursor, 4)) return false;
  const bits = validity + (index >> 3);
  store<u8>(bits, (<i32>load<u8>(bits)) & ~(1 << (index & 7)));
  store<i32>(cursor, position + 4);
  return true;
}

function readOthers(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    if (!readAny(builder, index, cursor)) return false;
  }
  return true;
}

function readFourBytes(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const values = builder.values;
  const shift = builder.wire == Wire.Date ? EPOCH_DAYS : 0;
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const position = load<i32>(cursor);
    const field = load<u64>(position);
    const value = swap32(<u32>(field >> 32));
    const isUsual = <u32>field == <u32>swap32(4) && value > i32.MIN_VALUE && value <= i32.MAX_VALUE - shift;
    if (isUsual && position + 8 <= load<i32>(cursor, 4)) {
      store<i32>(values + (index << 2), value + shift);
      store<i32>(cursor, position + 8);
    } else if (takeNull(builder.validity, index, cursor)) {
      store<i32>(values + (index << 2), 0);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

function readEightBytes(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const values = builder.values;
  const shift = builder.wire == Wire.Timestamp ? EPOCH_MICROS : 0;
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const position = load<i32>(cursor);
    const value = readInt64(position + 4);
    const isUsual = load<i32>(position) == swap32(8) && value > i64.MIN_VALUE && value <= i64.MAX_VALUE - shift;
    if (isUsual && position + 12 <= load<i32>(cursor, 4)) {
      store<i64>(values + (index << 3), value + shift);
      store<i32>(cursor, position + 12);
    } else if (takeNull(builder.validity, index, cursor)) {
      store<i64>(values + (index << 3), 0);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

function readShortBytes(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const offsets = builder.values;
  let data = builder.data;
  let capacity = builder.dataCapacity;
  let used = builder.offset(index);
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const start = load<i32>(cursor) + 4;
    const length = readInt32(start - 4);
    if (
      length >= 0 &&
      length <= LONGEST_WORD_COPY &&
      start + length <= load<i32>(cursor, 4) &&
      used + length < capacity
    ) {
      for (let i = 0; i < length; i += 8) store<u64>(data + used + i, load<u64>(start + i));
      used += length;
      store<i32>(offsets + (index << 2), used, 4);
      store<i32>(cursor, start + length);
    } else if (takeNull(builder.validity, index, cursor)) {
      store<i32>(offsets + (index << 2), used, 4);
    } else {
      if (!readAny(builder, index, cursor)) return false;
      data = builder.data;
      capacity = builder.dataCapacity;
      used = builder.offset(index + 1);
    }
  }
  return true;
}

function readShortNumerics(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const values = builder.values;
  const scale = builder.scale;
  const digits = min(builder.precision, 18);
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const position = load<i32>(cursor);
    const length = readInt32(position);
    const fits = length >= 8 && length <= load<i32>(cursor, 4) - position - 4;
    const value = fits ? shortNumeric(position + 4, length, scale, digits) : NOT_SHORT;
    if (value != NOT_SHORT) {
      store<i64>(values + (index << 4), value);
      store<i64>(values + (index << 4), value >> 63, 8);
      store<i32>(cursor, position + 4 + length);
    } else if (takeNull(builder.validity, index, cursor)) {
      builder.putWide(index, 0, 0);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

export function columnReader(builder: ColumnBuilder): ColumnReader {
  const wire = builder.wire;
  if (wire == Wire.Four || wire == Wire.Date) return readFourBytes;
  if (wire == Wire.Eight || wire == Wire.Timestamp) return readEightBytes;
  if (wire == Wire.Bytes) return readShortBytes;
  if (wire == Wire.Numeric) return readShortNumerics;
  return readOthers;
}
