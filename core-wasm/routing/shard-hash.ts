import { noteGarbage } from "../boundary/garbage";
import { Scratch } from "../codecs/scratch";
import { Field } from "../encoding/formats/format";
import { LONGEST_TEXT, putAsText, putByte, putInteger, putString } from "../encoding/text";
import { Values } from "../encoding/values";
import { TypeId } from "../types/data-type";
import { CharCode, toLower } from "../values/characters";
import { shortestDecimal } from "../values/float-text";
import { NumberText } from "../values/number-text";
import { murmur3 } from "./murmur";

// Version 1 of the hash that places rows on a list of shards. docs/sharding.md describes it, and stored rows depend on it.
// A value is hashed as text, so that its shard stays the same when its column is widened or moves to another database.

const EXACT_INTEGERS: f64 = 9007199254740992;
const HEX_DIGITS = "0123456789abcdef";

const scratch = new Scratch();

function hashText(text: string, seed: u32): u32 {
  const start = scratch.reserve(text.length);
  return murmur3(start, putString(start, text) - start, seed);
}

/** Values that a database may call equal, such as "a" and "A ", stay together. */
function hashFolded(values: Values, row: i32, seed: u32): u32 {
  const source = values.start(row);
  let size = values.size(row);
  while (size > 0 && <i32>load<u8>(source + size - 1) == CharCode.Space) size--;
  const start = scratch.reserve(size);
  for (let i = 0; i < size; i++) store<u8>(start + i, toLower(load<u8>(source + i)));
  return murmur3(start, size, seed);
}

function hashUuid(source: i32, seed: u32): u32 {
  const start = scratch.reserve(LONGEST_TEXT);
  let at = start;
  for (let i = 0; i < 16; i++) {
    if (i >= 4 && i <= 10 && i % 2 == 0) at = putByte(at, CharCode.Minus);
    const byte = <i32>load<u8>(source + i);
    at = putByte(putByte(at, HEX_DIGITS.charCodeAt(byte >> 4)), HEX_DIGITS.charCodeAt(byte & 15));
  }
  return murmur3(start, at - start, seed);
}

function hashInteger(value: i64, seed: u32): u32 {
  const start = scratch.reserve(LONGEST_TEXT);
  return murmur3(start, putInteger(start, value) - start, seed);
}

function hashFloat(value: f64, seed: u32): u32 {
  if (abs(value) < EXACT_INTEGERS && value == floor(value)) return hashInteger(<i64>value, seed);
  noteGarbage();
  return hashText(isFinite(value) ? shortestDecimal(value, false).format() : value.toString(), seed);
}

function hashNumberText(text: string, seed: u32): u32 {
  const number = NumberText.parse(text);
  return hashText(number ? number.format() : text, seed);
}

/** Adds a value that is not NULL to the hash of the columns before it, which starts as 0. */
export function addToShardHash(field: Field, row: i32, seed: u32): u32 {
  const values = field.values;
  const shape = field.destination.shape;
  const id = values.type.id;
  if (id == TypeId.Decimal) {
    const start = scratch.reserve(LONGEST_TEXT);
    return murmur3(start, putAsText(start, values, row, true) - start, seed);
  }
  if (values.type.isFloat) return hashFloat(values.float(row), seed);
  if (!values.type.isBytes) return hashInteger(values.integer(row), seed);
  if (shape.id == TypeId.Decimal) return hashNumberText(values.text(row), seed);
  if (shape.wire == "uuid") return hashUuid(values.start(row), seed);
  return id == TypeId.Text ? hashFolded(values, row, seed) : murmur3(values.start(row), values.size(row), seed);
}
