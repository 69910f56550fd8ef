import { Json } from "../../json/json";
import { Host } from "../../options/host";
import { ZONE_SLACK } from "../../pushdown/column-rules";
import { Column, newColumn } from "../../types/column";
import { parseSparkType } from "../../types/custom-schema";
import { DataType, TypeId } from "../../types/data-type";
import { lowerCase, replaced } from "../../values/characters";

/** JDBC's type codes. ODBC's are the same, but for its three kinds of wide text. */
export const enum SqlType {
  WideLongText = -10,
  WideText = -9,
  WideChar = -8,
  Bit = -7,
  TinyInt = -6,
  BigInt = -5,
  LongBinary = -4,
  VarBinary = -3,
  Binary = -2,
  LongText = -1,
  Char = 1,
  Numeric = 2,
  Decimal = 3,
  Integer = 4,
  SmallInt = 5,
  Float = 6,
  Real = 7,
  Double = 8,
  Text = 12,
  Boolean = 16,
  Date = 91,
  Time = 92,
  Timestamp = 93,
  Blob = 2004,
  ZonedTimestamp = 2014,
}

/** A driver may print a single with too few digits. */
const AS_DOUBLE = "({} * 1e0)";

function integer(id: TypeId, described: Json, host: Host): DataType {
  // Like `jdbc`, Spark has nothing smaller than an int unless its dialect says so.
  const narrowest = host.isSpark ? max(id, TypeId.Int32) : max(id, TypeId.Int16);
  if (!described.getFlag("unsigned") || id < narrowest) return new DataType(narrowest);
  return id == TypeId.Int64 ? DataType.decimal(20, 0) : new DataType(id + 1);
}

function decimal(described: Json): DataType {
  const precision = described.getInteger("precision");
  const isDeclared = precision > 0 && precision <= 1000 && abs(described.getInteger("scale")) <= 1000;
  return isDeclared ? DataType.decimal(precision, described.getInteger("scale")) : DataType.openDecimal();
}

// prettier-ignore
function standardType(described: Json, host: Host): DataType {
  switch (described.getInteger("sqlType")) {
    case SqlType.Bit: case SqlType.Boolean:     return new DataType(described.getInteger("precision") > 5 ? TypeId.Text : TypeId.Boolean);
    case SqlType.TinyInt:                       return integer(TypeId.Int8, described, host);
    case SqlType.SmallInt:                      return integer(TypeId.Int16, described, host);
    case SqlType.Integer:                       return integer(TypeId.Int32, described, host);
    case SqlType.BigInt:                        return integer(TypeId.Int64, described, host);
    case SqlType.Real:                          return new DataType(host.isSpark ? TypeId.Float64 : TypeId.Float32);
    case SqlType.Float: case SqlType.Double:    return new DataType(TypeId.Float64);
    case SqlType.Numeric: case SqlType.Decimal: return decimal(described);
    case SqlType.Date:                          return new DataType(TypeId.Date);
    case SqlType.Time:                          return new DataType(TypeId.Time);
    case SqlType.Timestamp:                     return new DataType(TypeId.Timestamp);
    case SqlType.ZonedTimestamp:                return new DataType(TypeId.TimestampTz);
    case SqlType.Binary: case SqlType.VarBinary:
    case SqlType.LongBinary: case SqlType.Blob: return new DataType(TypeId.Binary);
    default:                                    return new DataType(TypeId.Text);
  }
}

/** Spark's dialect for the database has the last word, except on a zone that the value does not have. */
function chosenType(described: Json, host: Host): DataType {
  const standard = standardType(described, host);
  const preferred = parseSparkType(described.getText("sparkType"));
  if (!preferred || (preferred.isTimestamp && (standard.isTimestamp || standard.id == TypeId.Time))) return standard;
  return preferred;
}

/** The driver turns these escapes into its database's own literals. */
export function momentEscape(quotedText: string, type: DataType): string {
  return `{${type.id == TypeId.Date ? "d" : "ts"} ${quotedText}}`;
}

export function jdbcWire(type: DataType): string {
  if (type.isInteger) return "integer";
  if (type.isFloat) return "float";
  if (type.id == TypeId.Boolean) return "boolean";
  if (type.id == TypeId.Binary) return "bytes";
  if (type.id == TypeId.Decimal) return "decimal";
  return type.isCalendar || type.id == TypeId.Time ? type.toString() : "text";
}

/**
 * Node's ODBC driver passes decimals through doubles, sizes text buffers in 16-bit units, and skips
 * a row that overflows its C type, all in silence. So the database turns most values into text.
 * `textCast` is a template for that, in which `[]` stands for a length.
 */
export function fetchThroughOdbc(column: Column, length: i32, isPadded: bool, textCast: string): void {
  const type = column.type;
  column.wire = "any";
  column.takesLooseText = type.id == TypeId.Boolean;
  if (type.id == TypeId.Float32) column.fetchedAs(AS_DOUBLE);
  if (type.isFloat || type.id == TypeId.Binary || type.id == TypeId.Boolean || textCast == "") return;
  const isUnbounded = !textCast.includes("[]");
  if (isUnbounded && isPadded) column.fetchedAs("CASE WHEN {} IS NOT NULL THEN CONCAT({}) END");
  else if (isUnbounded || type.id != TypeId.Text) column.fetchedAs(replaced(textCast, "[]", "100"));
  else if (length > 0) column.fetchedAs(replaced(textCast, "[]", `${2 * length + 2}`));
}

/** Only what every database does alike is pushed down. */
function addPushdown(column: Column, sqlType: i32): void {
  const type = column.type;
  const isWhole =
    sqlType == SqlType.TinyInt ||
    sqlType == SqlType.BigInt ||
    sqlType == SqlType.Integer ||
    sqlType == SqlType.SmallInt;
  if ((isWhole && type.isNumber && !type.isFloat) || (sqlType == SqlType.Date && type.id == TypeId.Date)) {
    column.comparesExactly().splits();
  } else if (type.id == TypeId.Decimal || type.id == TypeId.Timestamp) {
    // The reported scale may be a driver's guess, and the zone the session's.
    column.splits().slack = type.id == TypeId.Decimal ? 1 : ZONE_SLACK;
  }
  column.mayNotFit = !type.isBytes && !type.isFloat;
}

/** `textCast` is "" through JDBC. */
export function genericColumn(described: Json, host: Host, textCast: string): Column {
  const sqlType = described.getInteger("sqlType");
  const length = described.getInteger("precision");
  const type = chosenType(described, host);
  const column = newColumn(type, jdbcWire(type));
  column.name = described.getText("name");
  column.databaseType = lowerCase(described.getText("typeName"));
  addPushdown(column, sqlType);

  const isPadded = sqlType == SqlType.Char || (!host.isSpark && sqlType == SqlType.WideChar);
  const isLong = sqlType == SqlType.LongText || sqlType == SqlType.WideLongText;
  if (isPadded && type.id == TypeId.Text && textCast == "CAST({} AS TEXT)") column.paddedLength = length;
  if (!host.isSpark) {
    fetchThroughOdbc(column, isLong ? 0 : length, isPadded, textCast);
    // Python's library does not tell a single from a double.
    if (host.isPython && sqlType == SqlType.Float) column.fetchedAs(AS_DOUBLE);
  } else if (
    type.id == TypeId.Text &&
    (isPadded || sqlType == SqlType.Text) &&
    length > 0 &&
    !described.has("sparkType")
  ) {
    column.sparkType = `${isPadded ? "char" : "varchar"}(${length})`;
  }
  // Drivers also report types such as enums and UUIDs as text, and those refuse most literals.
  column.ownEqualityIsWider =
    host.isSpark && type.id == TypeId.Text && column.databaseType.includes("varchar") && !isLong;
  column.asciiLiteralsOnly = true;
  return column;
}
