import { ANY_TEXT, Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { ColumnType } from "../../kinetica-api/column-type";
import { Column } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { epochDay, floorDivide, MICROS_PER_DAY } from "../../values/calendar";
import { CharCode } from "../../values/characters";
import { Dialect, momentText } from "../dialect";

export const FIRST_DAY: i64 = epochDay(1000, 1, 1);
export const LAST_DAY: i64 = epochDay(2900, 12, 31);
const DATE_LENGTH = "2000-01-01".length;
const MILLISECOND_LENGTH = "2000-01-01 00:00:00.000".length;
/** LIKE gives these a meaning, and so may a literal. */
const SPECIAL_IN_PATTERNS = "%_[]\\";

/** What a backslash, a control character or a space at the end means in a literal is not documented. */
function isPlainText(text: string): bool {
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) < CharCode.Space || text.charCodeAt(i) == CharCode.Backslash) return false;
  }
  return !text.endsWith(" ");
}

/** `text` is in ISO form. What it has beyond the type's own digits is cut. */
export function momentLiteral(text: string, type: DataType, dialect: Dialect): string {
  if (type.id == TypeId.Date) return `DATE ${dialect.quoteText(text.substring(0, DATE_LENGTH))}`;
  return `TIMESTAMP ${dialect.quoteText(text.substring(0, MILLISECOND_LENGTH))}`;
}

function exactMoment(value: Value, type: DataType, dialect: Dialect): string {
  const text = momentText(value, type);
  const day = type.id == TypeId.Date ? value.low : floorDivide(value.low, MICROS_PER_DAY);
  const isKept = day >= FIRST_DAY && day <= LAST_DAY && (type.id == TypeId.Date || value.low % 1000 == 0);
  return text != "" && isKept ? momentLiteral(text, type, dialect) : "";
}

/** A text that is longer than its column might be cut, or refused. */
function textLiteral(value: Value, column: Column, dialect: Dialect): string {
  const width = new ColumnType(column.databaseType).width;
  const fits = width == 0 || value.bytes.byteLength <= width;
  return fits && isPlainText(value.text) ? dialect.quoteText(value.text) : "";
}

export function kineticaLiteral(value: Value, column: Column, dialect: Dialect): string {
  const type = column.type;
  if (type.isCalendar) return exactMoment(value, type, dialect);
  if (type.id == TypeId.Text) return textLiteral(value, column, dialect);
  if (type.id == TypeId.Boolean) return value.low == 0 ? "FALSE" : "TRUE";
  // Without its sign, the least BIGINT is no BIGINT.
  if (!value.fitsInteger || value.low == i64.MIN_VALUE) return "";
  return type.isInteger || type.id == TypeId.Decimal ? value.decimalText(type.scale) : "";
}

/** Only patterns that need no escape are sent. Whether `_` is a byte or a character is not documented. */
export function kineticaPatternTest(column: Column, pattern: Pattern, dialect: Dialect): string {
  const fixed = pattern.items.filter((item) => item != ANY_TEXT);
  const isSpecial = fixed.some((item) => item < 0 || SPECIAL_IN_PATTERNS.includes(String.fromCharCode(item)));
  if (!column.ownEqualityIsWider || fixed.length == 0 || isSpecial || fixed.includes(CharCode.Bang)) return "";
  const like = pattern.toLike();
  return isPlainText(like) ? `${column.reference} LIKE ${dialect.quoteText(like)}` : "";
}
