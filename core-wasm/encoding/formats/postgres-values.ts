import { putInt16, putInt32, putInt64 } from "../../codecs/postgres-copy/big-endian";
import { EPOCH_DAYS, EPOCH_MICROS } from "../../codecs/postgres-copy/fields";
import { MAX_LIST_DEPTH } from "../../types/data-type";
import { putByte } from "../text";
import { Values } from "../values";
import { Field, putBytes } from "./format";
import { putLongNumeric, putNumeric, putNumericText } from "./postgres-numeric";

export const enum Kind {
  Bool,
  Int2,
  Int4,
  Int8,
  Float4,
  Float8,
  Numeric,
  TrimmedNumeric,
  NumericText,
  Bytes,
  Jsonb,
  Date,
  Timestamp,
  Interval,
}

/** Above the bits of a kind, that of a list has its elements' type id. */
export const KIND_BITS = 8;

const JSONB_VERSION = 1;

/** The length of each dimension of the array that is being written. */
const LENGTHS = new StaticArray<i32>(MAX_LIST_DEPTH);

function isInfinite(moment: i64): bool {
  return moment == i64.MAX_VALUE || moment == i64.MIN_VALUE;
}

/** `shift` is the server's epoch for a date, and 0 for an integer. */
export function inFourBytes(value: i64, shift: i32): i32 {
  return <i32>(isInfinite(value) ? value >> 32 : value - shift);
}

export function inEightBytes(value: i64, shift: i64): i64 {
  return isInfinite(value) ? value : value - shift;
}

function putRareValue(at: i32, kind: i32, values: Values, index: i32): i32 {
  switch (kind) {
    case Kind.TrimmedNumeric:
      return putLongNumeric(at, values.decimalPlace(index), values.type.scale, true);
    case Kind.NumericText:
      return putNumericText(at, values.text(index));
    case Kind.Jsonb:
      at = putByte(putInt32(at, values.size(index) + 1), JSONB_VERSION);
      return putBytes(at, values.start(index), values.size(index));
    case Kind.Interval:
      return putInt64(putInt64(putInt32(at, 16), values.integer(index)), 0);
    case Kind.Float4:
      return putInt32(putInt32(at, 4), reinterpret<i32>(<f32>values.float(index)));
    case Kind.Int2:
      return putInt16(putInt32(at, 2), <i32>values.integer(index));
    default:
      return putByte(putInt32(at, 1), <i32>values.integer(index));
  }
}

export function putValue(at: i32, kind: i32, values: Values, index: i32): i32 {
  if (values.isNull(index)) return putInt32(at, -1);
  if (kind == Kind.Bytes) return putBytes(putInt32(at, values.size(index)), values.start(index), values.size(index));
  if (kind == Kind.Numeric) return putNumeric(at, values.decimalPlace(index), values.type.scale);
  if (kind == Kind.Int4) return putInt32(putInt32(at, 4), <i32>values.integer(index));
  if (kind == Kind.Int8 || kind == Kind.Float8) return putInt64(putInt32(at, 8), values.integer(index));
  if (kind == Kind.Date) return putInt32(putInt32(at, 4), inFourBytes(values.integer(index), EPOCH_DAYS));
  if (kind == Kind.Timestamp) return putInt64(putInt32(at, 8), inEightBytes(values.integer(index), EPOCH_MICROS));
  return putRareValue(at, kind, values, index);
}

function putElements(at: i32, field: Field, values: Values, index: i32, level: i32): i32 {
  const child = values.child;
  if (!child) return putValue(at, field.kind & ((1 << KIND_BITS) - 1), values, index);
  if (values.isNull(index) || values.size(index) != LENGTHS[level] || LENGTHS[level] == 0) {
    field.destination.rejectAs("a list of lists", "its inner lists must be of one length, and neither NULL nor empty");
    return at;
  }
  const first = values.offset(index) - values.offset(0);
  for (let i = 0; i < LENGTHS[level]; i++) at = putElements(at, field, child, first + i, level + 1);
  return at;
}

/** codecs/postgres-copy/arrays.ts describes the form. */
export function putArray(start: i32, field: Field, row: i32): i32 {
  let values = field.values;
  if (values.isNull(row)) return putInt32(start, -1);
  let dimensions = 0;
  for (let index = row, length = values.size(row); values.child && length > 0; values = values.child!) {
    length = values.size(index);
    LENGTHS[dimensions++] = length;
    index = values.offset(index) - values.offset(0);
  }
  let at = putInt32(putInt32(putInt32(start + 4, dimensions), 0), field.kind >> KIND_BITS);
  for (let i = 0; i < dimensions; i++) at = putInt32(putInt32(at, LENGTHS[i]), 1);
  if (dimensions > 0) at = putElements(at, field, field.values, row, 0);
  putInt32(start, at - start - 4);
  return at;
}
