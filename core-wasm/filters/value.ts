import { compareBytes } from "../values/bytes";
import { Unscaled } from "../values/decimal";

const NO_BYTES = new ArrayBuffer(0);

/** As in Spark: NaN is the largest number and equals itself, and both zeros are equal. */
export function compareFloats(left: f64, right: f64): i32 {
  if (left == right) return 0;
  if (isNaN(left) || isNaN(right)) return <i32>isNaN(left) - <i32>isNaN(right);
  return left < right ? -1 : 1;
}

export function compareWide(leftLow: i64, leftHigh: i64, rightLow: i64, rightHigh: i64): i32 {
  if (leftHigh != rightHigh) return leftHigh < rightHigh ? -1 : 1;
  return leftLow == rightLow ? 0 : <u64>leftLow < <u64>rightLow ? -1 : 1;
}

/**
 * A literal in the terms of its column: a float, bytes, or for every other type the 128-bit integer
 * that Arrow would store. The members that it does not use are zero.
 */
export class Value {
  low: i64 = 0;
  high: i64 = 0;
  float: f64 = 0;
  bytes: ArrayBuffer = NO_BYTES;

  static ofWide(low: i64, high: i64): Value {
    const value = new Value();
    value.low = low;
    value.high = high;
    return value;
  }

  static ofInteger(integer: i64): Value {
    return Value.ofWide(integer, integer >> 63);
  }

  static ofFloat(float: f64): Value {
    const value = new Value();
    value.float = float;
    return value;
  }

  static ofBytes(bytes: ArrayBuffer): Value {
    const value = new Value();
    value.bytes = bytes;
    return value;
  }

  get start(): i32 {
    return changetype<i32>(this.bytes);
  }

  get text(): string {
    return String.UTF8.decode(this.bytes);
  }

  get fitsInteger(): bool {
    return this.high == this.low >> 63;
  }

  decimalText(scale: i32): string {
    return new Unscaled().setSigned(this.low, this.high).format(scale);
  }

  plus(step: i64): Value {
    const low = this.low + step;
    return Value.ofWide(low, this.high + (step >> 63) + (<u64>low < <u64>this.low ? 1 : 0));
  }

  compare(other: Value): i32 {
    let order = compareWide(this.low, this.high, other.low, other.high);
    if (order == 0) order = compareFloats(this.float, other.float);
    return order != 0 ? order : compareBytes(this.start, this.bytes.byteLength, other.start, other.bytes.byteLength);
  }
}
