import { ANY_CHARACTER, ANY_TEXT, Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Column } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { epochDay, floorDivide, MICROS_PER_DAY } from "../../values/calendar";
import { CharCode } from "../../values/characters";
import { Dialect, momentText } from "../dialect";
import { momentEscape } from "../generic/generic-types";
import { EXACT_DIGITS } from "./iris-types";

/** An earlier date is an error in a literal, and in a column unless that declares otherwise. */
export const FIRST_DAY: i64 = epochDay(1840, 12, 31);
/** A literal may become a subscript of an index, whose length is limited. */
const LONGEST_LITERAL = 200;
/** So that the sum of ten thousand million values is still exact. */
const MOST_SUMMED_DIGITS = EXACT_DIGITS - 10;

/** The empty string is stored as a zero character, so neither is left to the server. */
function isPlainText(text: string): bool {
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) < CharCode.Space) return false;
  }
  return text != "" && text.length <= LONGEST_LITERAL;
}

function momentLiteral(value: Value, type: DataType, dialect: Dialect): string {
  const text = momentText(value, type);
  const day = type.id == TypeId.Date ? value.low : floorDivide(value.low, MICROS_PER_DAY);
  if (text == "" || day < FIRST_DAY) return "";
  // A timestamp's literal only brackets a value, with more than a second to spare.
  return momentEscape(dialect.quoteText(text.split(".")[0]), type);
}

/** Without the zeros at the end of its fraction, which do not count against its digits. */
function numberLiteral(written: string): string {
  let end = written.length;
  while (written.includes(".") && written.charAt(end - 1) == "0") end--;
  const text = written.substring(0, written.charAt(end - 1) == "." ? end - 1 : end);
  return text.replace("-", "").replace(".", "").length <= EXACT_DIGITS ? text : "";
}

export function irisLiteral(value: Value, column: Column, dialect: Dialect): string {
  const type = column.type;
  if (type.isCalendar) return momentLiteral(value, type, dialect);
  if (type.id == TypeId.Text) return isPlainText(value.text) ? dialect.quoteText(value.text) : "";
  if (type.id == TypeId.Boolean) return value.low.toString();
  return type.isInteger || type.id == TypeId.Decimal ? numberLiteral(value.decimalText(type.scale)) : "";
}

/** The column's own collation may cut a value short. IRIS's `_` is a UTF-16 unit, and not a character. */
export function irisPatternTest(column: Column, pattern: Pattern, dialect: Dialect): string {
  const fixed = pattern.items.filter((item) => item != ANY_TEXT);
  if (column.equalityTemplate == "" || fixed.length == 0 || fixed.includes(ANY_CHARACTER)) return "";
  const like = pattern.toLike();
  if (fixed[fixed.length - 1] == CharCode.Space || !isPlainText(like)) return "";
  return `${column.apply(column.equalityTemplate)} LIKE ${dialect.quoteText(like)} ESCAPE '!'`;
}

/** Past 18 digits IRIS rounds a sum, and says nothing. */
export function irisAggregate(name: string, distinct: string, argument: string, type: DataType): string {
  if (name != "sum" && name != "avg") return `${name.toUpperCase()}(${distinct}${argument})`;
  const isNarrow = type.id == TypeId.Decimal ? type.precision <= MOST_SUMMED_DIGITS : type.id < TypeId.Int64;
  if (!isNarrow) return "";
  const sum = `SUM(${distinct}${type.isInteger ? `CAST(${argument} AS BIGINT)` : argument})`;
  return name == "sum" ? sum : `(CAST(${sum} AS DOUBLE) / NULLIF(COUNT(${distinct}${argument}), 0))`;
}
