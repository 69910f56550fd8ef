import { Json } from "../../json/json";
import { Host } from "../../options/host";
import { Column, newColumn } from "../../types/column";
import { DataType, MAX_LIST_DEPTH, TypeId } from "../../types/data-type";
import { MAX_DECIMAL_DIGITS } from "../../values/decimal";

/** A type modifier counts the four bytes of a value's length word. */
export const MODIFIER_OFFSET = 4;
const BYTE_ORDER = ' COLLATE "C"';
/** The type's own output function. A cast to text differs from it for some types, such as inet. */
const AS_OUTPUT_TEXT = "CASE WHEN num_nulls({}) = 0 THEN concat({}) END";

/** A type that arrives in its binary form, which is trusted only after a check of the type. */
function binary(id: TypeId, name: string): Column {
  const column = newColumn(new DataType(id), name).comparesExactly();
  column.guardType = name;
  return column;
}

function castTo(id: TypeId, name: string): Column {
  return newColumn(new DataType(id), name).fetchedAs(`{}::${name}`);
}

export function numericPrecision(modifier: i32): i32 {
  return (modifier - MODIFIER_OFFSET) >> 16;
}

/** It is a signed number of 11 bits. */
export function numericScale(modifier: i32): i32 {
  return ((modifier - MODIFIER_OFFSET) << 21) >> 21;
}

function numeric(modifier: i32): Column {
  const column = binary(TypeId.Decimal, "numeric").splits().holdsMoreThanItsType();
  const precision = numericPrecision(modifier);
  const scale = numericScale(modifier);
  column.type = modifier < 0 ? DataType.openDecimal() : DataType.decimal(precision, scale);
  if (modifier < 0 || max(precision, scale) > MAX_DECIMAL_DIGITS) {
    column.exactTemplate = `round({}, ${column.type.scale})`;
    column.slack = 1;
  }
  return column;
}

/** `expression` is the text that is read. Byte order is UTF-8 order only in a UTF-8 database. */
function comparedAsText(column: Column, expression: string, row: Json): Column {
  if (row.getFlag("utf8")) column.exactTemplate = expression + BYTE_ORDER;
  else column.asciiLiteralsOnly = true;
  return column;
}

function text(row: Json, maxLength: i32): Column {
  const column = comparedAsText(newColumn(new DataType(TypeId.Text), "text"), "{}", row).splits();
  column.guardType = row.getText("base");
  // Saying the collation that it has anyway would keep the server from its index.
  if (row.getFlag("utf8") && row.getFlag("byte_order")) column.comparesExactly();
  column.equalityTemplate = row.getFlag("deterministic") ? "{}" : "{}" + BYTE_ORDER;
  column.ownEqualityIsWider = !row.getFlag("deterministic");
  if (maxLength > 0) column.sparkType = `varchar(${maxLength})`;
  return column;
}

/** It is read with its padding, as `jdbc` reads it, while the server compares it without. */
function paddedText(row: Json, length: i32): Column {
  const padded = length > 0 ? `rpad({}::text, ${length})` : AS_OUTPUT_TEXT;
  const column = comparedAsText(newColumn(new DataType(TypeId.Text), "text"), padded, row).splits();
  column.guardType = "bpchar";
  column.paddedLength = max(length, 0);
  column.ownEqualityIsWider = true;
  if (length > 0) column.sparkType = `char(${length})`;
  return column;
}

function castText(row: Json): Column {
  return comparedAsText(castTo(TypeId.Text, "text"), "{}::text", row);
}

function outputText(row: Json): Column {
  const column = comparedAsText(newColumn(new DataType(TypeId.Text), "text"), AS_OUTPUT_TEXT, row);
  // A row of NULLs IS NULL to the server, and yet has a text.
  column.nullTemplate = AS_OUTPUT_TEXT;
  column.ownEqualityIsWider = row.getText("type") == "citext";
  return column.fetchedAs(AS_OUTPUT_TEXT);
}

function uuid(row: Json): Column {
  const column = castText(row).splits();
  column.isUuid = true;
  column.ownEqualityIsWider = true;
  return column;
}

/** Like `jdbc`, Spark gets a bit string as the bytes of its digits. */
function bits(length: i32, host: Host): Column {
  if (length == 1) return newColumn(new DataType(TypeId.Boolean), "bool").fetchedAs("{}::int4::bool");
  return castTo(host.isSpark ? TypeId.Binary : TypeId.Text, "text");
}

/** `jdbc` takes an oid for an unsigned bigint. */
function objectId(host: Host): Column {
  if (!host.isSpark) return castTo(TypeId.Int64, "int8");
  return newColumn(DataType.decimal(20, 0), "numeric").fetchedAs("{}::int8::numeric");
}

/** Arrow has no time with a zone. Like `jdbc`, Spark gets that instant on 1970-01-01. */
function zonedTime(host: Host): Column {
  if (!host.isSpark) return castTo(TypeId.Text, "text");
  return newColumn(new DataType(TypeId.TimestampTz), "timestamptz").fetchedAs("DATE '1970-01-01' + {}");
}

// prettier-ignore
function scalarColumn(name: string, modifier: i32, row: Json, host: Host): Column {
  if (name == "bool")        return binary(TypeId.Boolean, name);
  if (name == "int2")        return binary(TypeId.Int16, name).splits();
  if (name == "int4")        return binary(TypeId.Int32, name).splits();
  if (name == "int8")        return binary(TypeId.Int64, name).splits();
  if (name == "oid")         return objectId(host);
  if (name == "float4")      return binary(TypeId.Float32, name).splits();
  if (name == "float8")      return binary(TypeId.Float64, name).splits();
  if (name == "numeric")     return numeric(modifier);
  if (name == "text")        return text(row, 0);
  if (name == "varchar")     return text(row, modifier - MODIFIER_OFFSET);
  if (name == "bpchar")      return paddedText(row, modifier - MODIFIER_OFFSET);
  if (name == "bytea")       return binary(TypeId.Binary, name);
  if (name == "date")        return binary(TypeId.Date, name).splits().holdsMoreThanItsType();
  if (name == "time")        return binary(TypeId.Time, name).holdsMoreThanItsType();
  if (name == "timestamp")   return binary(TypeId.Timestamp, name).splits().holdsMoreThanItsType();
  if (name == "timestamptz") return binary(TypeId.TimestampTz, name).splits().holdsMoreThanItsType();
  if (name == "timetz")      return zonedTime(host);
  if (name == "bit")         return bits(modifier, host);
  if (name == "uuid")        return uuid(row);
  if (name == "enum" || name == "name" || name == "json" || name == "jsonb") return castText(row);
  if (name == "interval")    return castText(row);
  return outputText(row);
}

/** The server does not hold an array to its declared dimensions, so the decoder checks each value. */
function arrayColumn(element: Column, dimensions: i32): Column {
  const isCast = element.fetchTemplate == `{}::${element.wire}`;
  const isBinary = element.guardType != "";
  let type = isBinary || isCast ? element.type : new DataType(TypeId.Text);
  for (let i = 0; i < min(max(dimensions, 1), MAX_LIST_DEPTH); i++) type = DataType.list(type);
  const column = newColumn(type, isBinary || isCast ? element.wire : "text").holdsMoreThanItsType();
  column.guardType = element.guardType;
  return isBinary ? column : column.fetchedAs(`{}::${column.wire}[]`);
}

/** Maps one row of the catalog's answer. `base` is the built-in type under any domains. */
export function postgresqlColumn(row: Json, host: Host): Column {
  const scalar = scalarColumn(row.getText("base"), row.getInteger("modifier", -1), row, host);
  const column = row.getFlag("is_array") ? arrayColumn(scalar, row.getInteger("dimensions")) : scalar;
  column.name = row.getText("name");
  column.databaseType = row.getText("type");
  column.nullable = !row.getFlag("not_null");
  column.indexed = row.getFlag("indexed");
  return column;
}

/** Most conversions go through the value's text, which holds every digit. */
export function fetchPostgresqlForConversion(column: Column, type: DataType): void {
  const widensFloat = column.type.id == TypeId.Float32 && type.id == TypeId.Float64;
  if (column.type.id == TypeId.Binary && column.wire == "bytea") {
    column.wire = "convert-bytes";
  } else if (widensFloat) {
    column.fetchedAs("{}::float8").wire = "float8";
  } else if (column.type.id == TypeId.Boolean) {
    column.fetchedAs(`(${column.fetchTemplate})${type.id == TypeId.Text ? "" : "::int4"}::text`).wire = "convert-text";
  } else {
    column.fetchedAs(AS_OUTPUT_TEXT).wire = "convert-text";
  }
  column.guardType = "";
}
