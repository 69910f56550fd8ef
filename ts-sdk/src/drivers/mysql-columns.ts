import type { FieldPacket } from "mysql2";

import type { ResultColumn } from "../core/messages.js";

const BINARY_CHARACTER_SET = 63;
const UUID_LENGTH = 36;
const UNSIGNED_FLAG = 32;
const BYTES_PER_CHARACTER = 4;

// The protocol's type numbers, with the names that JDBC drivers give them.
// prettier-ignore
const TYPE_NAMES: Record<number, string> = {
  0: "decimal", 1: "tinyint", 2: "smallint", 3: "int", 4: "float", 5: "double", 6: "null", 7: "timestamp",
  8: "bigint", 9: "mediumint", 10: "date", 11: "time", 12: "datetime", 13: "year", 16: "bit", 245: "json",
  246: "decimal", 255: "geometry",
};
const STRING_TYPE_NAMES: Record<number, string> = { 15: "varchar", 253: "varchar", 254: "char" };

export function describeColumn(field: FieldPacket): ResultColumn {
  const { name, columnType = 0, columnLength = 0, decimals: scale } = field;
  if (field.extendedTypeName === "uuid") return { name, typeName: "uuid", precision: UUID_LENGTH };
  const isUnsigned = (Number(field.flags) & UNSIGNED_FLAG) !== 0;
  const typeName = TYPE_NAMES[columnType];
  if (typeName === undefined) {
    if (field.characterSet === BINARY_CHARACTER_SET) return { name, typeName: "blob", precision: columnLength };
    return { name, typeName: STRING_TYPE_NAMES[columnType] ?? "text", precision: columnLength / BYTES_PER_CHARACTER };
  }
  // A decimal's length counts its sign and its point.
  const marks = typeName === "decimal" ? Number(!isUnsigned) + Number(scale > 0) : 0;
  return { name, typeName: isUnsigned ? `${typeName} unsigned` : typeName, precision: columnLength - marks, scale };
}
