import { Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Column } from "../../types/column";
import { TypeId } from "../../types/data-type";
import { toHex } from "../../values/bytes";
import { floorDivide, formatDate, isOrdinaryDay, MICROS_PER_DAY } from "../../values/calendar";
import { exponentOf, mantissaOf, parseDouble } from "../../values/float";

const LARGEST_STEP = 62;
/** Up to here, a double holds every integer, so it is on the same side of each as a decimal is. */
const MOST_EXACT_INTEGER: f64 = 9007199254740992;

/** SQLite's reading of a decimal fraction can be one step off. Its arithmetic on these is exact. */
export function exactDouble(value: f64): string {
  if (isNaN(value)) return "";
  if (!isFinite(value)) return value > 0 ? "9e999" : "-9e999";
  for (let divisor: f64 = 1; divisor <= 1e15; divisor *= 10) {
    const scaled = nearest(value * divisor);
    if (abs(scaled) >= MOST_EXACT_INTEGER) break;
    if (scaled / divisor == value) return divisor == 1 ? `${<i64>scaled}` : `(${<i64>scaled}.0 / ${<i64>divisor})`;
  }
  const bits = reinterpret<u64>(value);
  const factors = [`CAST(${value < 0 ? "-" : ""}${mantissaOf(bits)} AS REAL)`];
  for (let twos = abs(exponentOf(bits)); twos > 0; twos -= LARGEST_STEP)
    factors.push(`${(<i64>1) << min(twos, LARGEST_STEP)}`);
  return `(${factors.join(exponentOf(bits) < 0 ? " / " : " * ")})`;
}

/** A date or a timestamp is text that starts with its day, and a decimal is a double or an integer. */
export function sqliteBracket(value: Value, column: Column): string {
  if (column.type.id == TypeId.Decimal) {
    const nearestDouble = parseDouble(value.decimalText(column.type.scale));
    return abs(nearestDouble) < MOST_EXACT_INTEGER ? exactDouble(nearestDouble) : "";
  }
  const days = column.type.id == TypeId.Date ? value.low : floorDivide(value.low, MICROS_PER_DAY);
  return value.fitsInteger && isOrdinaryDay(days) ? `'${formatDate(days)}'` : "";
}

/** LIKE ignores case, and both it and GLOB stop at a zero character, so this works on the bytes. */
export function sqlitePatternTest(expression: string, pattern: Pattern): string {
  const fixed = pattern.fixedPart();
  if (!fixed) return "";
  const bytes = `CAST(${expression} AS BLOB)`;
  const literal = `x'${toHex(fixed)}'`;
  if (!pattern.openStart && !pattern.openEnd) return `${bytes} = ${literal}`;
  if (fixed.byteLength == 0) return `length(${bytes}) >= 0`;
  if (pattern.openEnd) return `instr(${bytes}, ${literal}) ${pattern.openStart ? "> 0" : "= 1"}`;
  // The substr of an empty blob is NULL, which NOT would not turn into true.
  return `(length(${bytes}) > 0 AND substr(${bytes}, -${fixed.byteLength}) = ${literal})`;
}

/** A value of the wrong kind would count as 0. It is made to fail in the decoder, as it would unsummed. */
export function sqliteAggregate(name: string, distinct: string, argument: string, column: Column): string {
  const call = `${name}(${distinct}${argument})`;
  if (name == "count" || column.type.isBytes) return call;
  if (column.type.id == TypeId.Date) return "";
  const kinds = column.type.isFloat ? "'real', 'integer', 'null'" : "'integer', 'null'";
  // SQLite turns a NaN, as from adding both infinities, into NULL.
  const result = column.type.isFloat ? `iif(count(${argument}) > 0, ifnull(${call}, 'NaN'), NULL)` : call;
  return `iif(max(typeof(${argument}) NOT IN (${kinds})), 'not a number', ${result})`;
}
