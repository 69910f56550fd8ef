import { TypeId } from "../../types/data-type";
import { containsBytes, isAscii } from "../../values/bytes";
import { splitWords } from "../../values/characters";
import { ColumnBuilder } from "../column-builder";
import { convertBytes, convertFloat, convertInteger, convertText } from "../convert";

// The format in which a host passes on the values of a driver that works in rows.
// docs/wasm-boundary.md lays it out.

export const enum Tag {
  Null,
  Integer,
  Float,
  Text,
  Bytes,
}

const REPLACEMENT_CHARACTER = memory.data<u8>([0xef, 0xbf, 0xbd]);

/** The first three leave the choice of tag to the value. The others say what the host fetches. */
const WIRE_NAMES = splitWords(`any any-text any-text-no-bytes integer float text utf8 bytes boolean decimal date time
  timestamp timestamptz`);
const enum Wire {
  AnyText = 1,
  AnyTextNoBytes = 2,
}

/** Gives -1 for a name that this decoder does not have. */
export function taggedWire(name: string): i32 {
  return WIRE_NAMES.indexOf(name);
}

function putText(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  if (builder.id != TypeId.Text) {
    convertText(builder, index, start, length);
  } else if (isAscii(start, length)) {
    builder.putBytes(index, start, length);
  } else {
    convertBytes(builder, index, start, length);
    const mayBeMended = builder.wire == Wire.AnyText || builder.wire == Wire.AnyTextNoBytes;
    if (mayBeMended && containsBytes(start, length, <i32>REPLACEMENT_CHARACTER, 3)) {
      builder.report.note("has the character U+FFFD, which a driver also puts for text that is not valid Unicode");
    }
  }
}

function putBytes(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  // In a UTF-16 database, text that was fetched as bytes could pass for other, valid UTF-8.
  const isAmbiguous = builder.wire == Wire.AnyTextNoBytes && builder.id == TypeId.Text;
  if (isAmbiguous) builder.reject(index, "a blob or a zero character");
  else convertBytes(builder, index, start, length);
}

/** Returns the position after the value, or -1 if it passes `end`. */
export function readValue(builder: ColumnBuilder, index: i32, position: i32, end: i32): i32 {
  if (position >= end) return -1;
  const tag = <i32>load<u8>(position++);
  if (tag == Tag.Null) {
    builder.putNull(index);
    return position;
  }
  if (tag == Tag.Integer || tag == Tag.Float) {
    if (end - position < 8) return -1;
    if (tag == Tag.Integer) convertInteger(builder, index, load<i64>(position));
    else convertFloat(builder, index, load<f64>(position));
    return position + 8;
  }
  const length = load<i32>(position);
  position += 4;
  if (tag > Tag.Bytes || length < 0 || length > end - position) return -1;
  if (tag == Tag.Text) putText(builder, index, position, length);
  else putBytes(builder, index, position, length);
  return position + length;
}
