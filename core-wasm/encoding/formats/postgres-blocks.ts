import { putInt16, putInt32, putInt64, swap32 } from "../../codecs/postgres-copy/big-endian";
import { EPOCH_DAYS, EPOCH_MICROS } from "../../codecs/postgres-copy/fields";
import { Values } from "../values";
import { Field, OVERHEAD_BYTES, putBytes } from "./format";
import { inEightBytes, inFourBytes, Kind, putValue } from "./postgres-values";

// A block of rows is encoded one column at a time, so that no loop branches on a type or on a NULL.
// Each row starts in a slot of the most bytes that it can take, and the rows are moved together afterwards.

/** One word has the validity of so many rows. */
const BLOCK_ROWS = 64;
const SLOTS = <i32>memory.data(BLOCK_ROWS * 4);
const CURSORS = <i32>memory.data(BLOCK_ROWS * 4);

/** Writes a value at each of `count` cursors. */
type ColumnWriter = (values: Values, first: i32, count: i32, kind: i32) => void;

function validBits(values: Values, first: i32): u64 {
  return values.validity == 0 ? u64.MAX_VALUE : load<u64>(values.validity + (first >> 3));
}

/** All ones for a NULL, and else 0. What is written after a NULL's length is written over, or left behind. */
function nullMask(bits: u64, row: i32): i32 {
  return ((<i32>(bits >> row)) & 1) - 1;
}

function putFourBytes(values: Values, first: i32, count: i32, kind: i32): void {
  const bits = validBits(values, first);
  const data = values.data + (first << 3);
  const shift = kind == Kind.Date ? EPOCH_DAYS : 0;
  for (let row = 0; row < count; row++) {
    const at = load<i32>(CURSORS + (row << 2));
    const nulls = nullMask(bits, row);
    store<i32>(at, swap32(4) | nulls);
    putInt32(at + 4, inFourBytes(load<i64>(data + (row << 3)), shift));
    store<i32>(CURSORS + (row << 2), at + 8 - (4 & nulls));
  }
}

function putEightBytes(values: Values, first: i32, count: i32, kind: i32): void {
  const bits = validBits(values, first);
  const data = values.data + (first << 3);
  const shift = kind == Kind.Timestamp ? EPOCH_MICROS : 0;
  for (let row = 0; row < count; row++) {
    const at = load<i32>(CURSORS + (row << 2));
    const nulls = nullMask(bits, row);
    store<i32>(at, swap32(8) | nulls);
    putInt64(at + 4, inEightBytes(load<i64>(data + (row << 3)), shift));
    store<i32>(CURSORS + (row << 2), at + 12 - (8 & nulls));
  }
}

function putTexts(values: Values, first: i32, count: i32, _kind: i32): void {
  const bits = validBits(values, first);
  for (let row = 0; row < count; row++) {
    const nulls = nullMask(bits, row);
    const size = values.size(first + row) & ~nulls;
    const at = putInt32(load<i32>(CURSORS + (row << 2)), size | nulls);
    store<i32>(CURSORS + (row << 2), putBytes(at, values.start(first + row), size));
  }
}

function putOthers(values: Values, first: i32, count: i32, kind: i32): void {
  for (let row = 0; row < count; row++) {
    store<i32>(CURSORS + (row << 2), putValue(load<i32>(CURSORS + (row << 2)), kind, values, first + row));
  }
}

function writerOf(field: Field): ColumnWriter {
  const kind = field.kind;
  // Such a column has no values to read.
  if (field.isAllNull) return putOthers;
  if (kind == Kind.Int4 || kind == Kind.Date) return putFourBytes;
  if (kind == Kind.Int8 || kind == Kind.Float8 || kind == Kind.Timestamp) return putEightBytes;
  return kind == Kind.Bytes ? putTexts : putOthers;
}

function widenSlots(values: Values, first: i32, count: i32): void {
  const offsets = values.offsets + (first << 2);
  const start = load<i32>(offsets);
  for (let place = 0; place < count << 2; place += 4) {
    store<i32>(SLOTS + place, load<i32>(SLOTS + place) + load<i32>(offsets + place) - start);
  }
}

function startRows(at: i32, fields: StaticArray<Field>, first: i32, count: i32): void {
  for (let row = 0; row < count; row++) store<i32>(SLOTS + (row << 2), at + row * fields.length * OVERHEAD_BYTES);
  for (let i = 0; i < fields.length; i++) {
    if (fields[i].values.type.isBytes) widenSlots(fields[i].values, first, count);
  }
  for (let place = 0; place < count << 2; place += 4) {
    store<i32>(CURSORS + place, putInt16(load<i32>(SLOTS + place), fields.length));
  }
}

function closeGaps(count: i32): i32 {
  let at = load<i32>(CURSORS);
  for (let place = 4; place < count << 2; place += 4) {
    const start = load<i32>(SLOTS + place);
    const length = load<i32>(CURSORS + place) - start;
    memory.copy(at, start, length);
    at += length;
  }
  return at;
}

/** For fields that are no lists. There must be room for the most bytes that the rows can take. */
export function putInBlocks(at: i32, fields: StaticArray<Field>, rows: i32): i32 {
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const count = min(rows - first, BLOCK_ROWS);
    startRows(at, fields, first, count);
    for (let i = 0; i < fields.length; i++) {
      const write = writerOf(fields[i]);
      write(fields[i].values, first, count, fields[i].kind);
    }
    at = closeGaps(count);
  }
  return at;
}
