import { DataType, TypeId } from "../../types/data-type";
import { MICROS_PER_DAY } from "../../values/calendar";
import { setBit } from "../buffer";
import { ColumnBuilder } from "../column-builder";
import { convertBytes, convertText } from "../convert";
import { readInt16, readInt32, readInt64 } from "./big-endian";
import { putNumeric } from "./numeric";

export const enum Wire {
  Bytes,
  Numeric,
  Four,
  Eight,
  Date,
  Timestamp,
  Two,
  Boolean,
  Time,
  ConvertText,
  ConvertBytes,
  Array,
}

/** PostgreSQL counts from 2000-01-01. */
export const EPOCH_DAYS = 10957;
export const EPOCH_MICROS: i64 = EPOCH_DAYS * MICROS_PER_DAY;

// prettier-ignore
function scalarWire(name: string, type: DataType): i32 {
  const id = type.id;
  if (name == "convert-text")                     return Wire.ConvertText;
  if (name == "convert-bytes")                    return Wire.ConvertBytes;
  if (type.isBytes)                               return Wire.Bytes;
  if (type.isTimestamp)                           return Wire.Timestamp;
  if (id == TypeId.Decimal)                       return Wire.Numeric;
  if (id == TypeId.Int32 || id == TypeId.Float32) return Wire.Four;
  if (id == TypeId.Int64 || id == TypeId.Float64) return Wire.Eight;
  if (id == TypeId.Int16)                         return Wire.Two;
  if (id == TypeId.Date)                          return Wire.Date;
  if (id == TypeId.Time)                          return Wire.Time;
  if (id == TypeId.Boolean)                       return Wire.Boolean;
  return -1;
}

/** Picks each builder's way of reading once. Returns false if there is none. */
export function assignCopyWire(builder: ColumnBuilder, name: string): bool {
  const child = builder.child;
  builder.wire = child ? Wire.Array : scalarWire(name, builder.type);
  return child ? assignCopyWire(child, name) : builder.wire >= 0;
}

function putTimestamp(builder: ColumnBuilder, index: i32, micros: i64): void {
  const fits = micros != i64.MIN_VALUE && micros <= i64.MAX_VALUE - EPOCH_MICROS;
  if (fits) store<i64>(builder.values + (index << 3), micros + EPOCH_MICROS);
  else builder.reject(index, "an infinite or too distant timestamp");
}

function putDate(builder: ColumnBuilder, index: i32, days: i32): void {
  if (days == i32.MIN_VALUE || days > i32.MAX_VALUE - EPOCH_DAYS) builder.reject(index, "an infinite date");
  else store<i32>(builder.values + (index << 2), days + EPOCH_DAYS);
}

function putTime(builder: ColumnBuilder, index: i32, micros: i64): void {
  if (micros >= 0 && micros < MICROS_PER_DAY) store<i64>(builder.values + (index << 3), micros);
  else builder.reject(index, "the time 24:00:00");
}

/** Returns false if the bytes are not a value of the column's type. */
// prettier-ignore
function putValue(builder: ColumnBuilder, index: i32, start: i32, length: i32): bool {
  const wire = builder.wire;
  if (wire == Wire.Numeric)                       return putNumeric(builder, index, start, length);
  if (wire == Wire.Bytes)                         builder.putBytes(index, start, length);
  else if (wire == Wire.Boolean && length == 1)   setBit(builder.values, index, load<u8>(start) != 0);
  else if (wire == Wire.Two && length == 2)       store<i16>(builder.values + (index << 1), <i16>readInt16(start));
  else if (wire == Wire.Four && length == 4)      store<i32>(builder.values + (index << 2), readInt32(start));
  else if (wire == Wire.Eight && length == 8)     store<i64>(builder.values + (index << 3), readInt64(start));
  else if (wire == Wire.Date && length == 4)      putDate(builder, index, readInt32(start));
  else if (wire == Wire.Time && length == 8)      putTime(builder, index, readInt64(start));
  else if (wire == Wire.Timestamp && length == 8) putTimestamp(builder, index, readInt64(start));
  else if (wire == Wire.ConvertText)              convertText(builder, index, start, length);
  else if (wire == Wire.ConvertBytes)             convertBytes(builder, index, start, length);
  else                                            return false;
  return true;
}

/** A field is a length, or -1 for NULL, and then the value. Returns the position after it, or -1. */
export function readField(builder: ColumnBuilder, index: i32, position: i32, end: i32): i32 {
  const length = readInt32(position);
  const start = position + 4;
  if (start > end || length > end - start || length < -1) return -1;
  if (length < 0) {
    builder.putNull(index);
    return start;
  }
  return putValue(builder, index, start, length) ? start + length : -1;
}
