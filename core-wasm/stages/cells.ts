import { getBit } from "../codecs/buffer";
import { ColumnBuilder } from "../codecs/column-builder";
import { noteGarbage } from "../boundary/garbage";
import { compareFloats, compareWide, Value } from "../filters/value";
import { TypeId } from "../types/data-type";
import { compareBytes } from "../values/bytes";
import { floorDivide, MICROS_PER_DAY } from "../values/calendar";
import { MAX_DECIMAL_DIGITS, Unscaled } from "../values/decimal";
import { parseDouble } from "../values/float";

// Comparisons of decoded values that are not NULL, with Spark's meaning.

const scaled = new Unscaled();
const limit = new Unscaled();

export function lowWord(column: ColumnBuilder, row: i32): i64 {
  const slot = column.values + row * column.width;
  if (column.width >= 8) return load<i64>(slot);
  if (column.width == 4) return load<i32>(slot);
  if (column.width == 0) return <i64>getBit(column.values, row);
  return column.width == 2 ? <i64>load<i16>(slot) : <i64>load<i8>(slot);
}

export function highWord(column: ColumnBuilder, row: i32): i64 {
  return column.width == 16 ? load<i64>(column.values + (row << 4), 8) : lowWord(column, row) >> 63;
}

function floatAt(column: ColumnBuilder, row: i32): f64 {
  if (column.id == TypeId.Float32) return load<f32>(column.values + (row << 2));
  if (column.id == TypeId.Float64) return load<f64>(column.values + (row << 3));
  if (column.id != TypeId.Decimal) return <f64>lowWord(column, row);
  noteGarbage();
  return parseDouble(Value.ofWide(lowWord(column, row), highWord(column, row)).decimalText(column.scale));
}

export function compareToValue(column: ColumnBuilder, row: i32, value: Value): i32 {
  if (column.hasOffsets)
    return compareBytes(column.start(row), column.length(row), value.start, value.bytes.byteLength);
  if (column.type.isFloat) return compareFloats(floatAt(column, row), value.float);
  return compareWide(lowWord(column, row), highWord(column, row), value.low, value.high);
}

/** `left` has the smaller scale, and is brought up to the other's unless that would overflow. */
function compareScaled(left: ColumnBuilder, leftRow: i32, right: ColumnBuilder, rightRow: i32): i32 {
  const shift = right.scale - left.scale;
  scaled.setSigned(lowWord(left, leftRow), highWord(left, leftRow));
  limit.setInteger(1).shiftLeft(MAX_DECIMAL_DIGITS - shift);
  if (!scaled.isBelow(limit)) return scaled.negative ? -1 : 1;
  scaled.shiftLeft(shift);
  return compareWide(scaled.signedLow, scaled.signedHigh, lowWord(right, rightRow), highWord(right, rightRow));
}

function compareDateToMicros(days: i64, micros: i64): i32 {
  const day = floorDivide(micros, MICROS_PER_DAY);
  return days != day ? (days < day ? -1 : 1) : micros % MICROS_PER_DAY == 0 ? 0 : -1;
}

export function compareCells(left: ColumnBuilder, leftRow: i32, right: ColumnBuilder, rightRow: i32): i32 {
  if (left.hasOffsets)
    return compareBytes(left.start(leftRow), left.length(leftRow), right.start(rightRow), right.length(rightRow));
  if (left.type.isFloat || right.type.isFloat) return compareFloats(floatAt(left, leftRow), floatAt(right, rightRow));
  if (left.scale > right.scale || (right.id == TypeId.Date && left.id != TypeId.Date)) {
    return -compareCells(right, rightRow, left, leftRow);
  }
  if (left.scale < right.scale) return compareScaled(left, leftRow, right, rightRow);
  if (left.id == TypeId.Date && right.id != TypeId.Date)
    return compareDateToMicros(lowWord(left, leftRow), lowWord(right, rightRow));
  return compareWide(
    lowWord(left, leftRow),
    highWord(left, leftRow),
    lowWord(right, rightRow),
    highWord(right, rightRow),
  );
}
