import { Json } from "../../json/json";

const BINARY_CHARACTER_SET = 63;
const UNSIGNED_FLAG = 32;
const BYTES_PER_CHARACTER = 4;

/** The protocol's type numbers, with the names that JDBC drivers give them. "" for the strings. */
// prettier-ignore
function typeName(typeId: i32): string {
  switch (typeId) {
    case 0: case 246: return "decimal";
    case 1:           return "tinyint";
    case 2:           return "smallint";
    case 3:           return "int";
    case 4:           return "float";
    case 5:           return "double";
    case 6:           return "null";
    case 7:           return "timestamp";
    case 8:           return "bigint";
    case 9:           return "mediumint";
    case 10:          return "date";
    case 11:          return "time";
    case 12:          return "datetime";
    case 13:          return "year";
    case 16:          return "bit";
    case 245:         return "json";
    case 255:         return "geometry";
    default:          return "";
  }
}

function stringTypeName(typeId: i32): string {
  return typeId == 15 || typeId == 253 ? "varchar" : typeId == 254 ? "char" : "text";
}

/** Describes a result's column as JDBC would, from the protocol's own numbers. */
export function fromProtocol(field: Json): Json {
  const typeId = field.getInteger("typeId");
  const length = <i64>field.getNumber("precision");
  const name = typeName(typeId);
  const described = Json.object();
  if (name == "") {
    const isBinary = field.getInteger("characterSet") == BINARY_CHARACTER_SET;
    described.setText("typeName", isBinary ? "blob" : stringTypeName(typeId));
    return described.setInteger("precision", isBinary ? length : length / BYTES_PER_CHARACTER);
  }
  const isUnsigned = (field.getInteger("flags") & UNSIGNED_FLAG) != 0;
  const scale = field.getInteger("scale");
  // A decimal's length counts its sign and its point.
  const marks = name == "decimal" ? i32(!isUnsigned) + i32(scale > 0) : 0;
  described.setText("typeName", isUnsigned ? `${name} unsigned` : name);
  return described.setInteger("precision", length - marks).setInteger("scale", scale);
}
