import { getBit } from "../codecs/buffer";
import { DataType } from "../types/data-type";

/**
 * One array of a batch. After the first pass, floats are doubles, decimals have 128 bits, text and
 * bytes have offsets, and all else is a 64-bit integer. What lies under a NULL means nothing.
 */
@final
export class Values {
  length: i32 = 0;
  /** 0 if no value is NULL. */
  validity: i32 = 0;
  offsets: i32 = 0;
  /** The place to which offsets are added. */
  data: i32 = 0;
  /** A list's elements. Its first offset stands for the first of them. */
  child: Values | null = null;

  constructor(public type: DataType) {}

  isNull(index: i32): bool {
    return this.validity != 0 && !getBit(this.validity, index);
  }

  integer(index: i32): i64 {
    return load<i64>(this.data + (index << 3));
  }

  float(index: i32): f64 {
    return load<f64>(this.data + (index << 3));
  }

  decimalPlace(index: i32): i32 {
    return this.data + (index << 4);
  }

  offset(index: i32): i32 {
    return load<i32>(this.offsets + (index << 2));
  }

  start(index: i32): i32 {
    return this.data + this.offset(index);
  }

  size(index: i32): i32 {
    return this.offset(index + 1) - this.offset(index);
  }

  get totalSize(): i32 {
    return this.offset(this.length) - this.offset(0);
  }

  text(index: i32): string {
    return String.UTF8.decodeUnsafe(this.start(index), this.size(index));
  }
}
