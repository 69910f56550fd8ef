import { putInt16 } from "../../codecs/postgres-copy/big-endian";
import { TypeId } from "../../types/data-type";
import { splitWords } from "../../values/characters";
import { UNLIMITED } from "../shape";
import { Field, Format } from "./format";
import { putInBlocks } from "./postgres-blocks";
import { Kind, KIND_BITS, putArray, putValue } from "./postgres-values";

const WIRES = splitWords(
  "bool int2 int4 int8 float4 float8 numeric text bytea uuid jsonb date time timestamp timestamptz interval",
);
// prettier-ignore
const KINDS = [
  Kind.Bool, Kind.Int2, Kind.Int4, Kind.Int8, Kind.Float4, Kind.Float8, Kind.Numeric, Kind.Bytes, Kind.Bytes, Kind.Bytes,
  Kind.Jsonb, Kind.Date, Kind.Int8, Kind.Timestamp, Kind.Timestamp, Kind.Interval,
];
const TYPE_IDS = [16, 21, 23, 20, 700, 701, 1700, 25, 17, 2950, 3802, 1082, 1083, 1114, 1184, 1186];

/** "PGCOPY", its line ends, and no flags or extension. */
const HEADER = <i32>memory.data<u8>([80, 71, 67, 79, 80, 89, 10, 255, 13, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
const HEADER_BYTES = 19;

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

  putRows(at: i32, fields: StaticArray<Field>, rows: i32): i32 {
    const hasLists = fields.some((field) => field.kind >> KIND_BITS != 0);
    return hasLists ? super.putRows(at, fields, rows) : putInBlocks(at, fields, rows);
  }

  putHeader(at: i32): i32 {
    memory.copy(at, HEADER, HEADER_BYTES);
    return at + HEADER_BYTES;
  }

  putTrailer(at: i32): i32 {
    return putInt16(at, -1);
  }
}
