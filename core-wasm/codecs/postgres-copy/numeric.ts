import { DecimalFit, powerOfTen, Unscaled } from "../../values/decimal";
import { ColumnBuilder } from "../column-builder";
import { readInt16, readInt32, readInt64 } from "./big-endian";

// A numeric is four 16-bit words (the count of groups, the first group's weight, the sign and the
// display scale) and then its groups, which are digits in base 10,000.

const HEADER_BYTES = 8;
const GROUP_BASE = 10000;
const NEGATIVE = 0x4000;

const unscaled = new Unscaled();

function digitCount(group: i32): i32 {
  return group >= 1000 ? 4 : group >= 100 ? 3 : group >= 10 ? 2 : 1;
}

function putFinite(builder: ColumnBuilder, index: i32, start: i32, count: i32, negative: bool): bool {
  const weight = readInt16(start + 2);
  const groups = start + HEADER_BYTES;
  if (count > 0 && 4 * weight + digitCount(readInt16(groups)) > builder.precision - builder.scale) {
    builder.putDecimal(index, unscaled, DecimalFit.TooLarge);
    return true;
  }
  unscaled.setInteger(0).negative = negative;
  let fit = DecimalFit.Exact;
  let kept = builder.scale + 4 * (weight + 1);
  for (let i = 0; i < count; i++, kept -= 4) {
    const group = readInt16(groups + 2 * i);
    if (group < 0 || group >= GROUP_BASE) return false;
    const unit = <i32>powerOfTen(4 - max(min(kept, 4), 0));
    if (kept > 0) unscaled.multiplyAdd(GROUP_BASE / unit, group / unit);
    if (group % unit == 0 || fit != DecimalFit.Exact) continue;
    fit = kept >= 0 && (group % unit) * 2 >= unit ? DecimalFit.CutHalfOrMore : DecimalFit.CutBelowHalf;
  }
  if (count > 0) unscaled.shiftLeft(kept);
  builder.putDecimal(index, unscaled, fit);
  return true;
}

/** Returns false if the bytes are not a numeric. */
export function putNumeric(builder: ColumnBuilder, index: i32, start: i32, length: i32): bool {
  const count = readInt16(start) & 0xffff;
  const sign = readInt16(start + 4) & 0xffff;
  if (length != HEADER_BYTES + 2 * count) return false;
  if ((sign & ~NEGATIVE) == 0) return putFinite(builder, index, start, count, sign == NEGATIVE);
  builder.reject(index, "NaN or an infinite number");
  return true;
}

export const NOT_SHORT = i64.MIN_VALUE;

/** The unscaled value, if it has at most four groups and `digits` digits, and needs no rounding. */
export function shortNumeric(start: i32, length: i32, scale: i32, digits: i32): i64 {
  const header = readInt32(start);
  const count = header >>> 16;
  const sign = (<i32>load<u16>(start, 4)) << 8;
  const shift = scale + 4 * (<i32>(<i16>header) + 1 - count);
  const isShort = length == HEADER_BYTES + 2 * count && count <= 4 && shift > -4 && shift <= digits;
  if (!isShort || (sign & ~NEGATIVE) != 0) return NOT_SHORT;

  let value: i64 = 0;
  let groups = <u64>readInt64(start + HEADER_BYTES);
  for (let i = 0; i < count; i++, groups <<= 16) value = value * GROUP_BASE + <i64>(groups >> 48);
  if (shift < 0) {
    // The last group is padded with zeros. Dividing by a constant is much the faster.
    const whole = shift == -2 ? value / 100 : shift == -1 ? value / 10 : value / 1000;
    if (whole * powerOfTen(-shift) != value || whole >= powerOfTen(digits)) return NOT_SHORT;
    value = whole;
  } else {
    if (value >= powerOfTen(digits - shift)) return NOT_SHORT;
    value *= powerOfTen(shift);
  }
  return sign == 0 ? value : -value;
}
