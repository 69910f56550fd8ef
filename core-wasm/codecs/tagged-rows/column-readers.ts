import { TypeId } from "../../types/data-type";
import { epochDay, isRealDate } from "../../values/calendar";
import { CharCode } from "../../values/characters";
import { powerOfTen } from "../../values/decimal";
import { ColumnReader, CURSOR_BYTES } from "../block";
import { ColumnBuilder, LONGEST_WORD_COPY } from "../column-builder";
import { readValue, Tag } from "./values";

// The loops take the usual values, and leave all others to `readAny`.

/** A tag and a length. */
const TEXT_HEADER_BYTES = 5;
const HIGH_BITS: u64 = 0x8080808080808080;
const UNUSUAL = i64.MIN_VALUE;

function readAny(builder: ColumnBuilder, index: i32, cursor: i32): bool {
  const next = readValue(builder, index, load<i32>(cursor), load<i32>(cursor, 4));
  store<i32>(cursor, next);
  return next >= 0;
}

/** The length of the text at the cursor. -1 for any other value. */
function textLength(cursor: i32): i32 {
  const position = load<i32>(cursor);
  const length = load<i32>(position, 1);
  const fits = length <= load<i32>(cursor, 4) - position - TEXT_HEADER_BYTES;
  return fits && <i32>load<u8>(position) == Tag.Text ? length : -1;
}

function readOthers(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    if (!readAny(builder, index, cursor)) return false;
  }
  return true;
}

function readIntegers(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const values = builder.values;
  const isWide = builder.id == TypeId.Int64;
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const position = load<i32>(cursor);
    const value = load<i64>(position, 1);
    if (
      <i32>load<u8>(position) == Tag.Integer &&
      position + 9 <= load<i32>(cursor, 4) &&
      (isWide || value == <i32>value)
    ) {
      if (isWide) store<i64>(values + (index << 3), value);
      else store<i32>(values + (index << 2), <i32>value);
      store<i32>(cursor, position + 9);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

/** Copies in whole words, and returns whether the text was ASCII. */
function copyAscii(target: i32, source: i32, length: i32): bool {
  let bits: u64 = 0;
  for (let i = 0; i < length; i += 8) {
    const word = load<u64>(source + i);
    store<u64>(target + i, word);
    const spareBits: u64 = max(0, 8 - (length - i)) * 8;
    bits |= word << spareBits;
  }
  return (bits & HIGH_BITS) == 0;
}

function readShortTexts(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const length = textLength(cursor);
    const start = load<i32>(cursor) + TEXT_HEADER_BYTES;
    const slot = builder.values + (index << 2);
    const used = load<i32>(slot);
    const isShort = length >= 0 && length <= LONGEST_WORD_COPY && used + length < builder.dataCapacity;
    if (isShort && copyAscii(builder.data + used, start, length)) {
      store<i32>(slot, used + length, 4);
      store<i32>(cursor, start + length);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

/** The unscaled value of text of at most 18 digits, with exactly `scale` of them after its point. */
function plainDecimal(start: i32, end: i32, scale: i32): i64 {
  const negative = <i32>load<u8>(start) == CharCode.Minus;
  const point = scale > 0 ? end - scale - 1 : -1;
  if (scale > 0 && (point <= start || <i32>load<u8>(point) != CharCode.Dot)) return UNUSUAL;
  let value: i64 = 0;
  for (let position = negative ? start + 1 : start; position < end; position++) {
    const digit = <i32>load<u8>(position) - CharCode.Zero;
    if (position == point) continue;
    if (digit < 0 || digit > 9) return UNUSUAL;
    value = value * 10 + digit;
  }
  return negative ? -value : value;
}

function readPlainDecimals(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  const values = builder.values;
  const scale = builder.scale;
  const limit = powerOfTen(min(builder.precision, 18));
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const length = textLength(cursor);
    const start = load<i32>(cursor) + TEXT_HEADER_BYTES;
    const value = length > 1 && length <= 18 ? plainDecimal(start, start + length, scale) : UNUSUAL;
    if (value > -limit && value < limit) {
      store<i64>(values + (index << 4), value);
      store<i64>(values + (index << 4), value >> 63, 8);
      store<i32>(cursor, start + length);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

/** Gives a large number if they are not both digits. */
function twoDigits(pair: i32): i32 {
  const tens = (pair & 0xff) - CharCode.Zero;
  const units = ((pair >> 8) & 0xff) - CharCode.Zero;
  return (tens | units | (9 - tens) | (9 - units)) < 0 ? 10000 : tens * 10 + units;
}

/** The day of `YYYY-MM-DD`. */
function plainDate(start: i32): i64 {
  const word = load<i32>(start);
  const rest = load<i32>(start, 4);
  const year = twoDigits(word) * 100 + twoDigits(word >> 16);
  const month = twoDigits(rest >> 8);
  const day = twoDigits(load<u16>(start, 8));
  const hasDashes = (rest & 0xff) == CharCode.Minus && rest >>> 24 == CharCode.Minus;
  return hasDashes && year < 10000 && isRealDate(year, month, day) ? epochDay(year, month, day) : UNUSUAL;
}

function readPlainDates(builder: ColumnBuilder, index: i32, cursor: i32, last: i32): bool {
  for (; cursor < last; cursor += CURSOR_BYTES, index++) {
    const start = load<i32>(cursor) + TEXT_HEADER_BYTES;
    const days = textLength(cursor) == 10 ? plainDate(start) : UNUSUAL;
    if (days != UNUSUAL) {
      store<i32>(builder.values + (index << 2), <i32>days);
      store<i32>(cursor, start + 10);
    } else if (!readAny(builder, index, cursor)) {
      return false;
    }
  }
  return true;
}

export function columnReader(builder: ColumnBuilder): ColumnReader {
  const id = builder.id;
  if (id == TypeId.Int32 || id == TypeId.Int64) return readIntegers;
  if (id == TypeId.Text) return readShortTexts;
  if (id == TypeId.Decimal) return readPlainDecimals;
  if (id == TypeId.Date) return readPlainDates;
  return readOthers;
}
