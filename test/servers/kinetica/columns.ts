import type { Schema } from "./avro.js";

/** As SQLite holds it. Both kinds of timestamp are milliseconds, and a short decimal is a double. */
export type Value = bigint | number | string | Uint8Array | null;

export interface Column {
  name: string;
  /** In the API's words, such as `char16`. */
  type: string;
  nullable: boolean;
  /** Those beside its type and `nullable`. */
  properties: string[];
}

const SQL_TYPES: Record<string, string> = {
  TINYINT: "int8",
  SMALLINT: "int16",
  INTEGER: "int",
  INT: "int",
  BIGINT: "long",
  "UNSIGNED BIGINT": "ulong",
  REAL: "float",
  BLOB: "bytes",
  VARCHAR: "string",
};
const OWN_NAMES = ["BOOLEAN", "DOUBLE", "DATE", "TIME", "DATETIME", "TIMESTAMP", "UUID", "IPV4", "JSON"];
const INTEGER_BITS: Record<string, number> = { boolean: 2, int8: 8, int16: 16, int: 32, long: 64, timestamp: 46 };
const FORMS: Record<string, RegExp> = {
  date: /^[12]\d{3}-\d\d-\d\d$/,
  time: /^\d\d:\d\d:\d\d(\.\d{1,3})?$/,
  datetime: /^[12]\d{3}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{1,3}0*)?$/,
  uuid: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/,
  ipv4: /^\d+(\.\d+){3}$/,
  ulong: /^\d{1,20}$/,
};
const LONGEST_CHAR = 256;
const DOUBLE_DIGITS = 15;

function typeNamed(name: string, [size, scale]: number[]): string {
  if (name === "DECIMAL" && size !== undefined && size <= 27 && (scale ?? 0) <= 18) return `decimal(${size},${scale})`;
  if (name === "VARCHAR" && size !== undefined && size <= LONGEST_CHAR) return `char${2 ** Math.ceil(Math.log2(size))}`;
  const type = SQL_TYPES[name] ?? (OWN_NAMES.includes(name) ? name.toLowerCase() : undefined);
  if (!type) throw new Error(`SqlEngine: Unknown type ${name}`);
  return type;
}

/** Reads a definition such as `"note" VARCHAR(32, DICT) NOT NULL`. */
export function parseColumn(definition: string): Column {
  const parts = /^"?([\w{}[\]:.]+)"? ([A-Z\d ]+?)(?:\((.*)\))?( NOT NULL)?$/.exec(definition);
  if (!parts) throw new Error(`SqlEngine: Syntax error in ${definition}`);
  const [, name = "", type = "", details = "", notNull] = parts;
  const items = details.toLowerCase().match(/\w+/g) ?? [];
  const sizes = items.map(Number).filter(Number.isFinite);
  return { name, type: typeNamed(type, sizes), nullable: !notNull, properties: items.slice(sizes.length) };
}

export function baseType({ type }: Column): Schema {
  if (type === "float" || type === "double" || type === "bytes") return type;
  if (type === "long" || type === "timestamp") return "long";
  return type in INTEGER_BITS ? "int" : "string";
}

export function avroType(column: Column): Schema {
  return column.nullable ? [baseType(column), "null"] : baseType(column);
}

export function milliseconds(text: string): bigint {
  return BigInt(Date.parse(text.includes(" ") ? `${text.replace(" ", "T")}Z` : text));
}

function decimalDigits({ type }: Column): number[] {
  return type.startsWith("decimal") ? (type.match(/\d+/g) ?? []).map(Number) : [];
}

function storedDecimal(value: Value, [precision = 0, scale = 0]: number[]): Value | undefined {
  const text = typeof value === "number" ? value.toFixed(scale) : String(value);
  const [, sign, whole = "", fraction = ""] = /^(-?)0*(\d*)\.?(\d*?)0*$/.exec(text) ?? [];
  if (sign === undefined || whole.length > precision - scale || fraction.length > scale) return undefined;
  if (precision <= DOUBLE_DIGITS) return Number(text);
  return `${sign}${whole || "0"}${scale > 0 ? "." : ""}${fraction.padEnd(scale, "0")}`;
}

/** SQLite would make NULL of NaN, and its driver an integer of a float just above one. */
function storedFloat(value: number): Value {
  const isKept = Number.isInteger(value) || value - Math.floor(value) >= Number.EPSILON;
  return isKept ? value : String(value);
}

function converted(value: Value, column: Column): Value | undefined {
  const { type } = column;
  const bits = INTEGER_BITS[type];
  if (value === null) return column.nullable ? null : undefined;
  if (type === "datetime" && typeof value === "bigint") return value;
  if (FORMS[type]?.test(String(value)) === false) return undefined;
  if (typeof value === "string" && (type === "datetime" || type === "timestamp")) return milliseconds(value);
  if (bits)
    return BigInt.asIntN(bits, BigInt(value as bigint)) === BigInt(value as bigint)
      ? BigInt(value as bigint)
      : undefined;
  if (type.startsWith("decimal")) return storedDecimal(value, decimalDigits(column));
  if (type === "float" || type === "double") return storedFloat(Number(value));
  if (type.startsWith("char") && Buffer.byteLength(String(value)) > Number(type.slice("char".length))) return undefined;
  return type === "bytes" ? value : String(value);
}

/** The value of a record or of SQL, as it is stored. One that the column cannot hold is an error. */
export function stored(value: Value, column: Column): Value {
  const result = converted(value, column);
  if (result === undefined)
    throw new Error(`Invalid value for ${column.name}, which is ${column.type}: ${String(value)}`);
  return result;
}

/** The reverse, for a result. */
export function sent(value: Value, column: Column): Value {
  const [, scale] = decimalDigits(column);
  if (value === null || typeof value === "string") return value;
  if (column.type === "datetime") return new Date(Number(value)).toISOString().replace("T", " ").slice(0, -1);
  return scale === undefined ? value : Number(value).toFixed(scale);
}
