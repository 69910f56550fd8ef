import { DataType, type Field, Precision, type RecordBatch } from "apache-arrow";

import { type Cell, columnGetters } from "./cells.js";

/** The text of a value that is not NULL. It keeps every digit. */
export type Formatter = (cell: Cell) => string;

const MICROS_PER_DAY = 86_400_000_000n;
const DAYS_PER_400_YEARS = 146_097;
const FLOAT32_DIGITS = 9;
const MOST_CACHED_DATES = 100_000;
/** Well below the longest string that V8 can hold. */
const PIECE_LENGTH = 1 << 16;

const dates = new Map<number, string>();

/** JavaScript's dates end in the year 275760, so whole cycles of the calendar are taken out. */
function formatDate(days: number): string {
  const cached = dates.get(days);
  if (cached !== undefined) return cached;
  const cycles = Math.floor(days / DAYS_PER_400_YEARS);
  const date = new Date((days - cycles * DAYS_PER_400_YEARS) * 86_400_000);
  const year = date.getUTCFullYear() + cycles * 400;
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  const text = sign + String(Math.abs(year)).padStart(4, "0") + date.toISOString().slice(4, 10);
  if (dates.size < MOST_CACHED_DATES) dates.set(days, text);
  return text;
}

function twoDigits(value: number): string {
  return String(Math.floor(value)).padStart(2, "0");
}

function formatTime(micros: bigint): string {
  if (micros < 0n) return `-${formatTime(-micros)}`;
  const seconds = Number(micros / 1_000_000n);
  const fraction = micros % 1_000_000n;
  const clock = `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
  return fraction === 0n ? clock : `${clock}.${String(fraction).padStart(6, "0")}`;
}

function formatTimestamp(micros: bigint): string {
  const ofDay = ((micros % MICROS_PER_DAY) + MICROS_PER_DAY) % MICROS_PER_DAY;
  return `${formatDate(Number((micros - ofDay) / MICROS_PER_DAY))}T${formatTime(ofDay)}`;
}

function formatDecimal(unscaled: bigint, scale: number): string {
  if (unscaled < 0n) return `-${formatDecimal(-unscaled, scale)}`;
  const digits = String(unscaled).padStart(scale + 1, "0");
  return scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function formatDouble(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** The fewest digits that give the same 32-bit value: 0.1, not 0.10000000149011612. */
function formatSingle(value: number): string {
  for (let digits = 1; value !== 0 && digits <= FLOAT32_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return formatDouble(value);
}

export function isNumeric(type: DataType): boolean {
  return DataType.isInt(type) || DataType.isFloat(type) || DataType.isDecimal(type);
}

export function textFormatter(type: DataType): Formatter {
  if (DataType.isDecimal(type)) return (cell) => formatDecimal(cell as bigint, type.scale);
  if (DataType.isFloat(type)) return (type.precision === Precision.SINGLE ? formatSingle : formatDouble) as Formatter;
  if (DataType.isDate(type)) return formatDate as Formatter;
  if (DataType.isTime(type) || DataType.isDuration(type)) return formatTime as Formatter;
  if (DataType.isTimestamp(type)) return (cell) => formatTimestamp(cell as bigint) + (type.timezone ? "Z" : "");
  if (DataType.isBinary(type)) return (cell) => `\\x${(cell as Buffer).toString("hex")}`;
  return DataType.isList(type) ? jsonFormatter(type) : String;
}

/** Numbers are written bare with all their digits. JSON has no NaN or Infinity, so those are strings. */
export function jsonFormatter(type: DataType): Formatter {
  if (DataType.isList(type)) {
    const element = jsonFormatter(type.valueType as DataType);
    return (cell) => `[${(cell as Cell[]).map((item) => (item === null ? "null" : element(item))).join(",")}]`;
  }
  const text = textFormatter(type);
  if (DataType.isFloat(type)) return (cell) => (Number.isFinite(cell) ? text(cell) : `"${text(cell)}"`);
  return isNumeric(type) || DataType.isBool(type) ? text : (cell) => JSON.stringify(text(cell));
}

export function typeOf(field: Field): DataType {
  return field.type as DataType;
}

/** Each row as one text for each column. The array is reused from row to row. */
export function* textRows(batch: RecordBatch, formatters: Formatter[], nullText: string): Generator<string[]> {
  const getters = columnGetters(batch);
  const texts = getters.map(() => "");
  for (let row = 0; row < batch.numRows; row++) {
    getters.forEach((get, column) => {
      const cell = get(row);
      texts[column] = cell === null ? nullText : (formatters[column] as Formatter)(cell);
    });
    yield texts;
  }
}

/** Joins lines into pieces that are large enough to write. */
export function* inPieces(rows: Iterable<string[]>, line: (texts: string[]) => string): Generator<string> {
  let piece = "";
  for (const texts of rows) {
    piece += line(texts);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  if (piece !== "") yield piece;
}
