import { DecimalFit, powerOfTen, Unscaled } from "../../values/decimal";
import { ColumnBuilder } from "../column-builder";
import { readInt16, readInt64 } from "./big-endian";

// A numeric is four 16-bit words (the count of groups, the first group's weight, the sign and the
// display scale) and then its groups, which are digits in base 10,000.

const HEADER_BYTES = 8;
const GROUP_BASE = 10000;
const NEGATIVE = 0x4000;

const unscaled = new Unscaled();

function digitCount(group: i32): i32 {
  return group >= 1000 ? 4 : group >= 100 ? 3 : group >= 10 ? 2 : 1;
}

/** Any numeric, in 128 bits. */
function putLong(builder: ColumnBuilder, index: i32, groups: i32, count: i32, weight: i32, negative: bool): bool {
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
  const header = readInt64(start);
  const count = <i32>(header >>> 48);
  const weight = <i32>(<i16>(header >> 32));
  const sign = (<i32>(header >> 16)) & 0xffff;
  if (length != HEADER_BYTES + 2 * count) return false;
  if ((sign & ~NEGATIVE) != 0) {
    builder.reject(index, "NaN or an infinite number");
    return true;
  }

  // Most values have at most four groups and need no rounding, so 64 bits will do.
  const shift = builder.scale + 4 * (weight + 1 - count);
  const digits = min(builder.precision, 18);
  if (count <= 4 && shift > -4 && shift <= digits) {
    let value: i64 = 0;
    let groups = <u64>readInt64(start + HEADER_BYTES);
    for (let i = 0; i < count; i++, groups <<= 16) value = value * GROUP_BASE + <i64>(groups >> 48);
    const whole = shift == -2 ? value / 100 : shift == -1 ? value / 10 : shift == -3 ? value / 1000 : value;
    const isExact = shift >= 0 || whole * powerOfTen(-shift) == value;
    if (isExact && whole < powerOfTen(digits - max(shift, 0))) {
      const magnitude = shift > 0 ? whole * powerOfTen(shift) : whole;
      const signed = sign == NEGATIVE ? -magnitude : magnitude;
      builder.putWide(index, signed, signed >> 63);
      return true;
    }
  }
  return putLong(builder, index, start + HEADER_BYTES, count, weight, sign == NEGATIVE);
}
