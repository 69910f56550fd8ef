import { Tag } from "../../codecs/tagged-rows/values";
import { TypeId } from "../../types/data-type";
import { putAsText, putByte } from "../text";
import { Values } from "../values";
import { Field, Format, putBytes } from "./format";

/** Beside the tags, which are the other kinds. */
const AS_TEXT = 100;
const AS_PRODUCT = 101;

/** Node's SQLite driver takes a float just above an integer for that integer. Its negative is just below one. */
function putFactors(at: i32, values: Values, row: i32): i32 {
  if (values.isNull(row)) return putByte(putByte(at, Tag.Null), Tag.Null);
  const value = values.float(row);
  const sign: f64 = value - floor(value) < f64.EPSILON ? -1 : 1;
  store<f64>(putByte(at, Tag.Float), value * sign);
  store<f64>(putByte(at + 9, Tag.Float), sign);
  return at + 18;
}

function putValue(at: i32, kind: i32, values: Values, row: i32): i32 {
  if (kind == AS_PRODUCT) return putFactors(at, values, row);
  if (values.isNull(row)) return putByte(at, Tag.Null);
  const start = putByte(at, kind == AS_TEXT ? Tag.Text : kind);
  if (kind == Tag.Integer || kind == Tag.Float) {
    store<i64>(start, values.integer(row));
    return start + 8;
  }
  const end =
    kind == AS_TEXT
      ? putAsText(start + 4, values, row, false)
      : putBytes(start + 4, values.start(row), values.size(row));
  store<i32>(start, end - start - 4);
  return end;
}

/** The parameters of an INSERT, in the form in which a read takes a driver's rows. */
export class TaggedRowsFormat extends Format {
  kindOf(field: Field): i32 {
    const type = field.type;
    if (field.values.child) return -1;
    if (type.id <= TypeId.Int64) return Tag.Integer;
    if (type.isFloat) return field.destination.shape.wire == "product" ? AS_PRODUCT : Tag.Float;
    return type.id == TypeId.Text ? Tag.Text : type.id == TypeId.Binary ? Tag.Bytes : AS_TEXT;
  }

  putRow(start: i32, fields: StaticArray<Field>, row: i32): i32 {
    let at = start + 4;
    for (let i = 0, count = fields.length; i < count; i++) {
      const field = unchecked(fields[i]);
      at = putValue(at, field.kind, field.values, row);
    }
    store<i32>(start, at - start - 4);
    return at;
  }
}
