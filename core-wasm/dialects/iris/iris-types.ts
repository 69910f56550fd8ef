import { Json } from "../../json/json";
import { Host } from "../../options/host";
import { Column, newColumn } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { MICROS_PER_SECOND } from "../../values/calendar";
import { lowerCase } from "../../values/characters";
import { fetchThroughOdbc, jdbcWire, SqlType } from "../generic/generic-types";

/** No string of IRIS is longer, in UTF-16 units. */
export const LONGEST_STRING = 3641144;
/** A decimal is a 64-bit integer with a scale, whatever precision it declares. */
export const EXACT_DIGITS = 18;
/** A group's key becomes a subscript, whose length is limited. */
export const LONGEST_GROUP_KEY = 255;
const TEXT_CAST = "CAST({} AS VARCHAR([]))";
const CLOCK_TEXT = "CAST(%ODBCOUT({}) AS VARCHAR(40))";

/** Dates and times in the server's own encodings have ODBC's codes plus 1000. */
function sqlTypeOf(described: Json): i32 {
  const code = described.getInteger("sqlType");
  if (code >= 9 && code <= 11) return code - 9 + SqlType.Date;
  return code > 1000 ? code - 1000 : code;
}

export function isStream(described: Json): bool {
  const code = sqlTypeOf(described);
  return code == SqlType.LongText || code == SqlType.WideLongText || code == SqlType.LongBinary;
}

function decimal(described: Json): DataType {
  const precision = described.getInteger("precision");
  return precision > 0 ? DataType.decimal(precision, described.getInteger("scale")) : DataType.openDecimal();
}

/** The type that is read. Text is for VARCHAR, LONGVARCHAR and GUID. */
// prettier-ignore
export function irisType(described: Json): DataType {
  switch (sqlTypeOf(described)) {
    case SqlType.Bit:                           return new DataType(TypeId.Boolean);
    case SqlType.TinyInt:                       return new DataType(TypeId.Int8);
    case SqlType.SmallInt:                      return new DataType(TypeId.Int16);
    case SqlType.Integer:                       return new DataType(TypeId.Int32);
    case SqlType.BigInt:                        return new DataType(TypeId.Int64);
    case SqlType.Float: case SqlType.Real:
    case SqlType.Double:                        return new DataType(TypeId.Float64);
    case SqlType.Numeric: case SqlType.Decimal: return decimal(described);
    case SqlType.Binary: case SqlType.VarBinary:
    case SqlType.LongBinary:                    return new DataType(TypeId.Binary);
    case SqlType.Date:                          return new DataType(TypeId.Date);
    case SqlType.Time:                          return new DataType(TypeId.Time);
    case SqlType.Timestamp:                     return new DataType(TypeId.Timestamp);
    default:                                    return new DataType(TypeId.Text);
  }
}

/** Text of unknown length is declared so long that the ODBC driver has room for any. */
export function fetchFromIris(column: Column, length: i32, host: Host): void {
  const id = column.type.id;
  column.wire = host.isSpark ? jdbcWire(column.type) : "any";
  if (id == TypeId.Timestamp || id == TypeId.Time) {
    // The JDBC driver moves some timestamps by the JVM's zone, whichever calendar it is given.
    column.fetchedAs(CLOCK_TEXT).wire = host.isSpark ? "text" : "any";
  } else if (!host.isSpark && id != TypeId.Date) {
    fetchThroughOdbc(
      column,
      length > 0 ? min(length, LONGEST_STRING / 2 - 1) : LONGEST_STRING / 2 - 1,
      false,
      TEXT_CAST,
    );
  }
}

/**
 * No catalog tells a column's collation. The usual one ignores case and trailing blanks, and even %EXACT sorts
 * numbers first. So text is only ever tested for equality.
 */
function addTextPushdown(column: Column, length: i32): void {
  column.ownEqualityIsWider = true;
  column.equalityTemplate = "%EXACT({})";
  column.groupsByEquality = length > 0 && length <= LONGEST_GROUP_KEY;
}

function addPushdown(column: Column, isStored: bool): void {
  const type = column.type;
  if (type.isInteger || type.id == TypeId.Date || (type.id == TypeId.Decimal && isStored)) {
    column.comparesExactly().splits();
  } else if (type.id == TypeId.Boolean) {
    column.comparesExactly();
  } else if (type.id == TypeId.Decimal) {
    // The scale of a computed number is the server's guess.
    column.splits().slack = 1;
  } else if (type.id == TypeId.Timestamp) {
    // The older kind is text, in which one fraction of a second has several spellings.
    column.splits().slack = 2 * MICROS_PER_SECOND;
  }
  column.mayNotFit = !type.isBytes && !type.isFloat;
}

/** `isStored` is true for a column of a base table. */
export function irisColumn(described: Json, isStored: bool, host: Host): Column {
  const column = newColumn(irisType(described), "");
  const length = described.getInteger("precision");
  column.name = described.getText("name");
  column.databaseType = lowerCase(described.getText("typeName"));
  if (isStream(described)) {
    // Most functions and predicates refuse a stream.
    column.wire = host.isSpark ? jdbcWire(column.type) : "any";
    column.nullTemplate = "";
    return column;
  }
  fetchFromIris(column, length, host);
  addPushdown(column, isStored);
  if (sqlTypeOf(described) == SqlType.Text || sqlTypeOf(described) == SqlType.WideText) addTextPushdown(column, length);
  return column;
}
