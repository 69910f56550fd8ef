import { Dialect } from "../dialects/dialect";
import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Options } from "../options/options";
import { Column } from "../types/column";
import { TypeId } from "../types/data-type";
import { ByteCursor } from "../values/bytes";
import { formatDate, formatTimestamp, isOrdinaryDay } from "../values/calendar";
import { isNumberText, parseInteger } from "../values/decimal";
import { parseDouble } from "../values/float";
import { Moment } from "../values/moment";
import { Bounds } from "./split";

/** A range can then hold at most this many times its share. */
const MOST_SPAN_PER_ROW: f64 = 1.25;

/** The points that cut `low` to `high`, both included, into at most `count` equal steps. */
export function evenSteps(low: i64, high: i64, count: i32): i64[] {
  const span = <u64>(high - low);
  const parts = span < <u64>count ? span + 1 : <u64>count;
  const points: i64[] = [];
  for (let i: u64 = 1; i < parts; i++)
    points.push(low + <i64>((span / parts) * i + (((span % parts) + 1) * i) / parts));
  return points;
}

/** Equal steps over unique integers, if so few are missing that no sample is needed. Else null. */
export function denseBounds(low: string, high: string, rows: f64, count: i32): Bounds | null {
  const first = parseInteger(low);
  const last = parseInteger(high);
  if (!first || !last) return null;
  const span = <f64>last.signedLow - <f64>first.signedLow + 1;
  if (span < 1 || span > rows * MOST_SPAN_PER_ROW) return null;
  return Bounds.even(evenSteps(first.signedLow, last.signedLow, count).map<string>((point) => point.toString()));
}

function numberSteps(low: string, high: string, column: Column, count: i32): string[] | null {
  if (!isNumberText(low) || !isNumberText(high)) return null;
  const first = parseInteger(low);
  const last = parseInteger(high);
  if (first && last && (column.type.isInteger || last.signedLow - first.signedLow >= count)) {
    if (first.signedLow > last.signedLow) return null;
    return evenSteps(first.signedLow, last.signedLow, count).map<string>((point) => point.toString());
  }
  const start = parseDouble(low);
  const step = parseDouble(high) / count - start / count;
  if (!isFinite(step) || step < 0) return null;
  const points: string[] = [];
  for (let i = 1; i < count && step > 0; i++) points.push((start + step * i).toString());
  return points;
}

function momentSteps(low: string, high: string, column: Column, count: i32): string[] | null {
  const first = new Moment();
  const last = new Moment();
  if (!first.parseTimestamp(ByteCursor.overText(low)) || !last.parseTimestamp(ByteCursor.overText(high))) return null;
  if (!isOrdinaryDay(first.days - 1) || !isOrdinaryDay(last.days) || first.micros > last.micros) return null;
  if (column.type.id == TypeId.Date)
    return evenSteps(first.days, last.days, count).map<string>((day) => formatDate(day));
  return evenSteps(first.micros, last.micros, count).map<string>((micros) => formatTimestamp(micros));
}

function canStride(column: Column): bool {
  return column.type.isNumber || column.type.isCalendar;
}

/** Ranges of equal width. Gives null if the texts are not two keys in ascending order. */
export function strideBetween(low: string, high: string, key: Column, count: i32, dialect: Dialect): Bounds | null {
  const points = key.type.isNumber ? numberSteps(low, high, key, count) : momentSteps(low, high, key, count);
  if (!points) return null;
  const literals: string[] = [];
  for (let i = 0; i < points.length; i++) literals.push(dialect.keyLiteral(points[i], key));
  return Bounds.even(literals);
}

/** The ranges that `lowerBound` and `upperBound` ask for. Null if they are to be looked up. */
export function givenBounds(options: Options, key: Column, count: i32, dialect: Dialect): Bounds | null {
  const low = options.text("lowerBound").trim();
  const high = options.text("upperBound").trim();
  if (low == "" && high == "") return null;
  if (!canStride(key)) {
    fail(OPTION_INVALID, `lowerBound and upperBound need a number, date or timestamp key. Leave them out.`);
    return null;
  }
  const bounds = strideBetween(low == "" ? high : low, high == "" ? low : high, key, count, dialect);
  if (!bounds) {
    const form = key.type.isNumber ? "numbers" : "dates or timestamps such as 2024-01-31 23:00:00";
    const given = `lowerBound is ${quoted(low)} and upperBound is ${quoted(high)}`;
    fail(OPTION_INVALID, `${given}. For ${quoted(key.name)}, give ${form} in ascending order, or leave them out.`);
  }
  return low != "" && high != "" ? bounds : null;
}
