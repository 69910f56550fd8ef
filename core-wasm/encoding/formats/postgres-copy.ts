import { putInt16, putInt32, putInt64 } from "../../codecs/postgres-copy/big-endian";
import { MAX_LIST_DEPTH, TypeId } from "../../types/data-type";
import { MICROS_PER_DAY } from "../../values/calendar";
import { splitWords } from "../../values/characters";
import { UNLIMITED } from "../shape";
import { putByte } from "../text";
import { Values } from "../values";
import { Field, Format, putBytes } from "./format";
import { putLongNumeric, putNumeric, putNumericText } from "./postgres-numeric";

const enum Kind {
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

const WIRES = splitWords(
  "bool int2 int4 int8 float4 float8 numeric text bytea uuid jsonb date time timestamp timestamptz interval",
);
// prettier-ignore
const KINDS = [
  Kind.Bool, Kind.Int2, Kind.Int4, Kind.Int8, Kind.Float4, Kind.Float8, Kind.Numeric, Kind.Bytes, Kind.Bytes, Kind.Bytes,
  Kind.Jsonb, Kind.Date, Kind.Int8, Kind.Timestamp, Kind.Timestamp, Kind.Interval,
];
const TYPE_IDS = [16, 21, 23, 20, 700, 701, 1700, 25, 17, 2950, 3802, 1082, 1083, 1114, 1184, 1186];

/** Above the bits of a kind, that of a list has its elements' type id. */
const KIND_BITS = 8;

/** PostgreSQL counts from 2000-01-01. */
const EPOCH_DAYS: i64 = 10957;
const JSONB_VERSION = 1;

/** "PGCOPY", its line ends, and no flags or extension. */
const HEADER = <i32>memory.data<u8>([80, 71, 67, 79, 80, 89, 10, 255, 13, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
const HEADER_BYTES = 19;

/** The length of each dimension of the array that is being written. */
const LENGTHS = new StaticArray<i32>(MAX_LIST_DEPTH);

function isInfinite(moment: i64): bool {
  return moment == i64.MAX_VALUE || moment == i64.MIN_VALUE;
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

function putValue(at: i32, kind: i32, values: Values, index: i32): i32 {
  if (values.isNull(index)) return putInt32(at, -1);
  if (kind == Kind.Bytes) return putBytes(putInt32(at, values.size(index)), values.start(index), values.size(index));
  if (kind == Kind.Numeric) return putNumeric(at, values.decimalPlace(index), values.type.scale);
  if (kind == Kind.Int4) return putInt32(putInt32(at, 4), <i32>values.integer(index));
  if (kind == Kind.Int8 || kind == Kind.Float8) return putInt64(putInt32(at, 8), values.integer(index));
  if (kind != Kind.Date && kind != Kind.Timestamp) return putRareValue(at, kind, values, index);
  const moment = values.integer(index);
  if (kind == Kind.Date)
    return putInt32(putInt32(at, 4), <i32>(isInfinite(moment) ? moment >> 32 : moment - EPOCH_DAYS));
  return putInt64(putInt32(at, 8), isInfinite(moment) ? moment : moment - EPOCH_DAYS * MICROS_PER_DAY);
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
function putArray(start: i32, field: Field, row: i32): i32 {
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

function canWrite(kind: i32, field: Field): bool {
  if (kind == Kind.Numeric || kind == Kind.TrimmedNumeric) return field.canBeReadAsDecimals;
  if (kind == Kind.NumericText) return field.destination.shape.id == TypeId.Decimal;
  return field.canBeRead(kind == Kind.Bytes || kind == Kind.Jsonb);
}

/** A whole binary COPY, from its header to its trailer. */
export class PostgresCopyFormat extends Format {
  kindOf(field: Field): i32 {
    const shape = field.destination.shape;
    const wire = WIRES.indexOf(shape.wire);
    if (wire < 0) return -1;
    let kind = KINDS[wire];
    const type = field.type;
    if (kind == Kind.Numeric && type.id == TypeId.Text) kind = Kind.NumericText;
    // A numeric with no scale is read as this type, whose 18 places were never in the table.
    if (kind == Kind.Numeric && shape.places == UNLIMITED && type.precision == 38 && type.scale == 18) {
      kind = Kind.TrimmedNumeric;
    }
    if (!canWrite(kind, field)) return -1;
    return field.values.child ? kind | (TYPE_IDS[wire] << KIND_BITS) : kind;
  }

  putRow(at: i32, fields: StaticArray<Field>, row: i32): i32 {
    const count = fields.length;
    at = putInt16(at, count);
    for (let i = 0; i < count; i++) {
      const field = unchecked(fields[i]);
      at = field.kind >> KIND_BITS == 0 ? putValue(at, field.kind, field.values, row) : putArray(at, field, row);
    }
    return at;
  }

  putHeader(at: i32): i32 {
    memory.copy(at, HEADER, HEADER_BYTES);
    return at + HEADER_BYTES;
  }

  putTrailer(at: i32): i32 {
    return putInt16(at, -1);
  }
}
