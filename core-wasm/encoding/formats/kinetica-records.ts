import { Json } from "../../json/json";
import { LONGEST_LONG, putLong } from "../../kinetica-api/avro-writer";
import { ColumnType } from "../../kinetica-api/column-type";
import { TypeId } from "../../types/data-type";
import { MICROS_PER_SECOND } from "../../values/calendar";
import { putAsText, putByte } from "../text";
import { Values } from "../values";
import { Field, Format, putBytes } from "./format";
import { InsertPacker } from "./kinetica-inserts";

const enum Kind {
  Integer,
  Milliseconds,
  Float,
  Double,
  Date,
  Clock,
  Bytes,
}

/** The branches of a nullable type, as Avro writes their numbers. */
const VALUE_BRANCH = 0;
const NULL_BRANCH = 2;
/** The four bytes of ".000". */
const NO_FRACTION = 0x3030302e;

function kindOfType(type: ColumnType): Kind {
  const id = type.dataType.id;
  if (id <= TypeId.Int64) return Kind.Integer;
  if (id == TypeId.TimestampTz) return Kind.Milliseconds;
  if (id == TypeId.Float32) return Kind.Float;
  if (id == TypeId.Float64) return Kind.Double;
  if (id == TypeId.Date) return Kind.Date;
  return id == TypeId.Time || id == TypeId.Timestamp ? Kind.Clock : Kind.Bytes;
}

/** A column of the table. `field` is the place of its values among those that are loaded, or -1 for NULL. */
@final
class Cell {
  constructor(
    readonly field: i32,
    readonly kind: Kind,
    readonly isNullable: bool,
  ) {}
}

/** A time has exactly three digits after its seconds. Each text is short enough for a length of one byte. */
function putMoment(at: i32, kind: Kind, values: Values, row: i32): i32 {
  let end = putAsText(at + 1, values, row, false);
  if (kind == Kind.Clock && values.integer(row) % MICROS_PER_SECOND == 0) {
    store<i32>(end, NO_FRACTION);
    end += 4;
  } else if (kind == Kind.Clock) {
    end -= 3;
  }
  putLong(at, end - at - 1);
  return end;
}

function putValue(at: i32, kind: Kind, values: Values, row: i32): i32 {
  if (kind == Kind.Integer) return putLong(at, values.integer(row));
  if (kind == Kind.Bytes) return putBytes(putLong(at, values.size(row)), values.start(row), values.size(row));
  if (kind == Kind.Milliseconds) return putLong(at, values.integer(row) / 1000);
  if (kind == Kind.Double) {
    store<f64>(at, values.float(row));
    return at + 8;
  }
  if (kind != Kind.Float) return putMoment(at, kind, values, row);
  store<f32>(at, <f32>values.float(row));
  return at + 4;
}

function canWrite(kind: Kind, field: Field): bool {
  if (kind == Kind.Clock) return field.type.id == TypeId.Time || field.type.isTimestamp;
  return field.canBeRead(kind == Kind.Bytes);
}

/** Puts the length before the record from `start + 1` to `end`, which moves if that takes more than a byte. */
function putLength(start: i32, end: i32): i32 {
  const length = end - start - 1;
  let extra = 0;
  for (let rest = length >> 6; rest > 0; rest >>= 7) extra++;
  if (extra > 0) memory.copy(start + 1 + extra, start + 1, length);
  putLong(start, length);
  return end + extra;
}

/** The items of the `list` of an insert into Kinetica: each an Avro record with all columns of the table, as bytes. */
export class KineticaRecordsFormat extends Format {
  private readonly cells: Cell[] = [];
  /** What the last column of a working table gets. Negative if it has none. */
  private readonly tag: i64;

  constructor(script: Json) {
    super();
    this.tag = script.has("tag") ? I64.parseInt(script.getText("tag")) : -1;
    const record = script.get("record");
    for (let i = 0; i < record.length; i++) {
      const cell = record.at(i);
      const field = cell.getInteger("field", -1);
      const kind = kindOfType(new ColumnType(cell.getText("type")));
      this.cells.push(new Cell(field, kind, cell.getFlag("nullable")));
    }
    this.extraRowBytes = record.length + 2 * LONGEST_LONG;
    this.packer = new InsertPacker(script.get("insert"));
  }

  kindOf(field: Field): i32 {
    return field.values.child ? -1 : 0;
  }

  /** A field has room in a row only once. */
  takes(fields: Field[]): bool {
    const taken = new Set<i32>();
    for (let i = 0; i < this.cells.length; i++) {
      const cell = this.cells[i];
      if (cell.field < 0) continue;
      if (cell.field >= fields.length || taken.has(cell.field) || !canWrite(cell.kind, fields[cell.field]))
        return false;
      taken.add(cell.field);
    }
    return super.takes(fields);
  }

  putRow(start: i32, fields: StaticArray<Field>, row: i32): i32 {
    let at = start + 1;
    for (let i = 0, count = this.cells.length; i < count; i++) {
      const cell = unchecked(this.cells[i]);
      if (cell.field < 0 || unchecked(fields[cell.field]).values.isNull(row)) {
        at = putByte(at, NULL_BRANCH);
        continue;
      }
      if (cell.isNullable) at = putByte(at, VALUE_BRANCH);
      at = putValue(at, cell.kind, unchecked(fields[cell.field]).values, row);
    }
    return putLength(start, this.tag < 0 ? at : putLong(at, this.tag));
  }
}
