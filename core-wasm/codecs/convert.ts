import { noteGarbage } from "../boundary/garbage";
import { TypeId } from "../types/data-type";
import { ByteCursor, isAscii, isUtf8 } from "../values/bytes";
import { CharCode, lowerCase } from "../values/characters";
import { DecimalFit, parseDecimal, powerOfTen, Unscaled } from "../values/decimal";
import { isFloatText, parseDouble } from "../values/float";
import { Moment } from "../values/moment";
import { setBit } from "./buffer";
import { ColumnBuilder } from "./column-builder";

// Puts a value of one kind into a column of any type, if it survives. The scratch objects keep
// the common paths from allocating.

const cursor = new ByteCursor();
const unscaled = new Unscaled();
const moment = new Moment();

/** Below this, a scaled double is an integer that only one decimal can have produced. */
const MOST_SCALED_FLOAT: f64 = 1e15;
const TWO_TO_THE_63: f64 = 9223372036854775808.0;

function putString(builder: ColumnBuilder, index: i32, text: string): void {
  noteGarbage();
  const bytes = String.UTF8.encode(text + " ".repeat(8));
  convertText(builder, index, changetype<i32>(bytes), bytes.byteLength - 8);
}

function putWhole(builder: ColumnBuilder, index: i32, value: i64): void {
  const id = builder.id;
  if (id == TypeId.Int64) store<i64>(builder.values + (index << 3), value);
  else if (id == TypeId.Int32 && value == <i32>value) store<i32>(builder.values + (index << 2), <i32>value);
  else if (id == TypeId.Int16 && value == <i16>value) store<i16>(builder.values + (index << 1), <i16>value);
  else if (id == TypeId.Int8 && value == <i8>value) store<i8>(builder.values + index, <i8>value);
  else if (id == TypeId.Boolean && (value == 0 || value == 1)) setBit(builder.values, index, value == 1);
  else if (id == TypeId.Boolean && builder.converted) setBit(builder.values, index, true);
  else builder.reject(index, "a number out of range");
}

function putFloat(builder: ColumnBuilder, index: i32, value: f64): void {
  if (builder.id == TypeId.Float64) store<f64>(builder.values + (index << 3), value);
  else if (isFinite(<f32>value) || !isFinite(value)) store<f32>(builder.values + (index << 2), <f32>value);
  else builder.reject(index, "a number out of range");
}

export function convertInteger(builder: ColumnBuilder, index: i32, value: i64): void {
  const id = builder.id;
  if (id <= TypeId.Int64) {
    putWhole(builder, index, value);
  } else if (id == TypeId.Decimal) {
    const wholeDigits = builder.precision - builder.scale;
    const fits = wholeDigits > 18 || (value < powerOfTen(wholeDigits) && value > -powerOfTen(wholeDigits));
    if (fits) unscaled.setInteger(value).shiftLeft(builder.scale);
    builder.putDecimal(index, unscaled, fits ? DecimalFit.Exact : DecimalFit.TooLarge);
  } else if (builder.type.isFloat) {
    const survives = <f64>value < TWO_TO_THE_63 && <i64>(<f64>value) == value;
    if (survives || builder.converted) putFloat(builder, index, <f64>value);
    else builder.reject(index, "an integer with too many digits");
  } else if (id == TypeId.Text) {
    putString(builder, index, value.toString());
  } else {
    builder.reject(index, "a number");
  }
}

/** A double stands for the shortest decimal that rounds to it: 0.1, not 0.1000000000000000055. */
function putFloatAsDecimal(builder: ColumnBuilder, index: i32, value: f64): void {
  for (let places = 0; places <= min(builder.scale, 18); places++) {
    const scaled = nearest(value * <f64>powerOfTen(places));
    if (abs(scaled) >= MOST_SCALED_FLOAT || builder.scale - places > 23) break;
    if (scaled / <f64>powerOfTen(places) != value) continue;
    unscaled.setInteger(<i64>scaled).shiftLeft(builder.scale - places);
    builder.putDecimal(index, unscaled, DecimalFit.Exact);
    return;
  }
  putString(builder, index, value.toString());
}

export function convertFloat(builder: ColumnBuilder, index: i32, value: f64): void {
  if (builder.type.isFloat) putFloat(builder, index, value);
  else if (builder.id == TypeId.Text) putString(builder, index, value.toString());
  else if (!isFinite(value)) builder.reject(index, "an infinite number or NaN");
  else if (builder.id == TypeId.Decimal) putFloatAsDecimal(builder, index, value);
  else if (builder.id > TypeId.Int64) builder.reject(index, "a number");
  else if (value != trunc(value)) builder.reject(index, "a number with a fraction");
  else if (abs(value) < TWO_TO_THE_63) putWhole(builder, index, <i64>value);
  else builder.reject(index, "a number out of range");
}

function textOf(start: i32, length: i32): string {
  noteGarbage();
  return isAscii(start, length) ? String.UTF8.decodeUnsafe(start, length) : "";
}

function putNumberText(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  const fit = parseDecimal(cursor.over(start, length), builder.scale, unscaled);
  if (fit == DecimalFit.NotANumber) {
    const word = builder.id == TypeId.Boolean && builder.converted ? lowerCase(textOf(start, length)) : "";
    if (["t", "true", "f", "false"].includes(word)) putWhole(builder, index, word.startsWith("t") ? 1 : 0);
    else builder.reject(index, "text, NaN or an infinite number");
  } else if (builder.id == TypeId.Decimal) {
    builder.putDecimal(index, unscaled, fit);
  } else if (fit == DecimalFit.Exact && unscaled.fitsInteger) {
    putWhole(builder, index, unscaled.signedLow);
  } else {
    const isFraction = fit == DecimalFit.CutBelowHalf || fit == DecimalFit.CutHalfOrMore;
    builder.reject(index, isFraction ? "a number with a fraction" : "a number out of range");
  }
}

function parseMoment(id: TypeId): bool {
  if (id == TypeId.Time) return moment.parseTime(cursor);
  if (id == TypeId.Duration) return moment.parseDuration(cursor);
  return moment.parseTimestamp(cursor) && (id != TypeId.Date || moment.microsOfDay == 0);
}

function putMomentText(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  cursor.over(start, length);
  // Only with a year of four digits does the text sort as the date does, which filters rely on.
  const sortsAsText = !builder.type.isCalendar || builder.converted || <i32>load<u8>(start, 4) == CharCode.Minus;
  if (!parseMoment(builder.id) || !sortsAsText) {
    const hasTime = builder.id == TypeId.Date && moment.microsOfDay != 0;
    builder.reject(
      index,
      hasTime ? "a time of day" : "a date or time that is zero, infinite, invalid or outside the years 1 to 9999",
    );
    return;
  }
  if (moment.cut) builder.report.note("has times finer than a microsecond, which were cut");
  if (builder.id == TypeId.Date) {
    store<i32>(builder.values + (index << 2), <i32>moment.days);
    return;
  }
  if (builder.id == TypeId.Timestamp && moment.offsetMicros != 0) {
    builder.report.note("has times with a zone, which were read as the time in UTC");
  }
  store<i64>(builder.values + (index << 3), moment.micros);
}

/** The bytes are UTF-8, and at least 8 more can be read after them. */
export function convertText(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  const id = builder.id;
  if (id == TypeId.Text || id == TypeId.Binary) {
    builder.putBytes(index, start, length);
  } else if (id <= TypeId.Int64 || id == TypeId.Decimal) {
    putNumberText(builder, index, start, length);
  } else if (builder.type.isFloat) {
    const text = textOf(start, length);
    if (builder.converted && isFloatText(text)) putFloat(builder, index, parseDouble(text));
    else builder.reject(index, "text");
  } else if (id == TypeId.List) {
    builder.reject(index, "text");
  } else {
    putMomentText(builder, index, start, length);
  }
}

export function convertBytes(builder: ColumnBuilder, index: i32, start: i32, length: i32): void {
  if (builder.id == TypeId.Binary) builder.putBytes(index, start, length);
  else if (builder.id != TypeId.Text) builder.reject(index, "a blob");
  else if (isAscii(start, length) || isUtf8(start, length)) builder.putBytes(index, start, length);
  else builder.reject(index, "bytes that are not UTF-8");
}
