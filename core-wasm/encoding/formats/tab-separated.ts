import { TypeId } from "../../types/data-type";
import { EACH_BYTE, marksBelow } from "../../values/bytes";
import { CharCode } from "../../values/characters";
import { putAsText, putByte, putInteger } from "../text";
import { Values } from "../values";
import { Field, Format } from "./format";

const enum Kind {
  Integer,
  Text,
  Hexadecimal,
  Other,
}

const UPPER_N = 78;

function putEscaped(at: i32, start: i32, end: i32): i32 {
  for (let place = start; place < end; place++) {
    const code = <i32>load<u8>(place);
    const isSpecial = code <= CharCode.LineFeed ? code >= CharCode.Tab : code == CharCode.Backslash;
    if (isSpecial) at = putByte(at, CharCode.Backslash);
    at = putByte(at, code);
  }
  return at;
}

/** Copies in whole words for as long as none needs an escape. What follows the text can only make it cautious. */
function putText(at: i32, start: i32, end: i32): i32 {
  for (let place = start; place < end; place += 8) {
    const word = load<u64>(place);
    const marks = marksBelow(word, CharCode.LineFeed + 1) | marksBelow(word ^ (EACH_BYTE * CharCode.Backslash), 1);
    if (marks != 0) return putEscaped(at + place - start, place, end);
    store<u64>(at + place - start, word);
  }
  return at + end - start;
}

function hexDigit(value: i32): i32 {
  return value < 10 ? CharCode.Zero + value : CharCode.LowerA + value - 10;
}

function putHexadecimal(at: i32, start: i32, end: i32): i32 {
  for (let place = start; place < end; place++) {
    at = putByte(putByte(at, hexDigit(load<u8>(place) >> 4)), hexDigit(load<u8>(place) & 15));
  }
  return at;
}

function putValue(at: i32, kind: i32, values: Values, row: i32): i32 {
  if (values.isNull(row)) return putByte(putByte(at, CharCode.Backslash), UPPER_N);
  if (kind == Kind.Integer) return putInteger(at, values.integer(row));
  if (kind == Kind.Other) return putAsText(at, values, row, false);
  const start = values.start(row);
  const end = values.start(row + 1);
  return kind == Kind.Text ? putText(at, start, end) : putHexadecimal(at, start, end);
}

/** The default text of MariaDB's LOAD DATA. Bytes go as hexadecimal, since the server reads all as UTF-8. */
export class TabSeparatedFormat extends Format {
  constructor() {
    super();
    this.growth = 2;
  }

  kindOf(field: Field): i32 {
    const id = field.type.id;
    if (field.values.child) return -1;
    if (id <= TypeId.Int64) return Kind.Integer;
    return id == TypeId.Text ? Kind.Text : id == TypeId.Binary ? Kind.Hexadecimal : Kind.Other;
  }

  putRow(at: i32, fields: StaticArray<Field>, row: i32): i32 {
    for (let i = 0, count = fields.length; i < count; i++) {
      const field = unchecked(fields[i]);
      at = putByte(putValue(at, field.kind, field.values, row), CharCode.Tab);
    }
    return putByte(at - 1, CharCode.LineFeed);
  }
}
