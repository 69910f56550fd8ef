import { noteGarbage } from "../../boundary/garbage";
import { AvroKind, PageColumn } from "../../kinetica-api/page";
import { isTimestamp, millisecondText } from "../../kinetica-api/replies";
import { TypeId } from "../../types/data-type";
import { ColumnBuilder } from "../column-builder";
import { convertBytes, convertFloat, convertInteger, convertText } from "../convert";

/** The most that a number grows to as text. */
const NUMBER_BYTES = 32;
/** A conversion may read this far past a text. */
const PADDING = "        ";

function putTimestamp(builder: ColumnBuilder, index: i32, milliseconds: i64): void {
  if (!isTimestamp(milliseconds)) {
    builder.reject(index, "a timestamp out of range");
  } else if (builder.type.isTimestamp) {
    store<i64>(builder.values + (index << 3), milliseconds * 1000);
  } else if (builder.type.isNumber) {
    convertInteger(builder, index, milliseconds);
  } else {
    noteGarbage();
    const text = String.UTF8.encode(millisecondText(milliseconds) + PADDING);
    convertText(builder, index, changetype<i32>(text), text.byteLength - PADDING.length);
  }
}

function putBytes(builder: ColumnBuilder, index: i32, column: PageColumn): i32 {
  const length = column.reader.passBytes();
  const start = column.reader.position - length;
  if (column.kind == AvroKind.Bytes || builder.id == TypeId.Text) convertBytes(builder, index, start, length);
  else convertText(builder, index, start, length);
  return length;
}

/** Moves the column's next value into the builder. Returns the most bytes that it takes beyond its slot. */
export function putNext(builder: ColumnBuilder, index: i32, column: PageColumn, countsMilliseconds: bool): i32 {
  if (column.nextIsNull()) {
    builder.putNull(index);
    return 0;
  }
  if (column.kind >= AvroKind.Text) return putBytes(builder, index, column);
  if (column.kind == AvroKind.Float) convertFloat(builder, index, column.reader.float());
  else if (column.kind == AvroKind.Double) convertFloat(builder, index, column.reader.double());
  else if (countsMilliseconds) putTimestamp(builder, index, column.reader.long());
  else convertInteger(builder, index, column.reader.long());
  return builder.hasOffsets ? NUMBER_BYTES : 0;
}
