import { quoted } from "../../errors/wording";
import { Json, JSON_NULL } from "../../json/json";
import * as rules from "../../routing/rule";
import { ScannedSql, TokenKind } from "../../sql/scanner";
import { ByteCursor, toHex } from "../../values/bytes";
import { replaced } from "../../values/characters";
import { parseInteger } from "../../values/decimal";
import { Moment } from "../../values/moment";

// The keys and bounds of a partitioned table, in the router's terms.

/** "" for a type whose values the router cannot hash or compare. */
// prettier-ignore
export function keyKind(type: string): string {
  if (["bool", "int2", "int4", "int8"].includes(type))     return rules.INTEGER;
  if (["text", "varchar", "bytea", "enum"].includes(type)) return rules.BYTES;
  if (type == "timestamp" || type == "timestamptz")        return rules.MICROS;
  if (type == "float4" || type == "float8")                return rules.FLOAT;
  if (type == "date")                                      return rules.DAYS;
  if (type == "bpchar")                                    return rules.PADDED;
  return type == "uuid" ? rules.UUID : "";
}

/** `key` is what the catalog says of one column of a key. Gives "" if the router does with it what the server does. */
export function whyUnroutable(key: Json, method: string): string {
  if (!key.has("name")) return "it is partitioned by an expression";
  const type = key.getText("type");
  const kind = keyKind(type);
  const subject = `it is partitioned by ${method} of ${quoted(key.getText("name"))}`;
  const isText = ["text", "varchar", "bpchar"].includes(type);
  // An enum is hashed and ordered by numbers that only the coordinator has.
  const isKnown =
    method == rules.HASH ? type != "enum" : kind != rules.FLOAT && (type != "enum" || method == rules.LIST);
  if (kind == "" || !isKnown) return `${subject}, which is ${key.getText("declared")}`;
  if (!key.getFlag("standard")) return `${subject}, with an operator class of its own`;
  if (isText && !key.getFlag("utf8")) return `${subject}, which is not in UTF-8`;
  if (isText && !key.getFlag(method == rules.RANGE ? "byte_order" : "deterministic")) {
    return `${subject}, under a collation that only the server knows`;
  }
  return method != rules.HASH || key.getFlag("little_endian") ? "" : `${subject}, on a big-endian server`;
}

function momentOf(text: string, kind: string): string {
  if (text.endsWith("infinity")) return (text.startsWith("-") ? i64.MIN_VALUE : i64.MAX_VALUE).toString();
  const moment = new Moment();
  if (!moment.parseTimestamp(ByteCursor.overText(text))) return "";
  return (kind == rules.DAYS ? moment.days : moment.micros).toString();
}

function bytesOf(text: string, type: string): string {
  if (type == "uuid") return replaced(text, "-", "");
  if (type == "bytea") return text.substring("\\x".length);
  let end = text.length;
  while (type == "bpchar" && text.endsWith(" ", end)) end--;
  return toHex(String.UTF8.encode(text.substring(0, end)));
}

/** Null for a value that the router cannot hold, such as a date before Christ. */
function datumOf(sql: ScannedSql, index: i32, type: string): Json | null {
  const token = sql.at(index);
  const kind = keyKind(type);
  if (token.is("null")) return JSON_NULL;
  if (token.is("minvalue") || token.is("maxvalue"))
    return Json.object().setInteger("beyond", token.is("minvalue") ? -1 : 1);
  if (type == "bool") return Json.text(token.text.startsWith("t") ? "1" : "0");
  if (kind == rules.INTEGER) return parseInteger(token.text) ? Json.text(token.text) : null;
  if (token.kind != TokenKind.Text) return null;
  if (kind != rules.DAYS && kind != rules.MICROS) return Json.text(bytesOf(token.text, type));
  const moment = momentOf(token.text, kind);
  return moment != "" ? Json.text(moment) : null;
}

/** The values in the brackets that open at that token. Those of a list all belong to its one key. */
function valuesAt(sql: ScannedSql, open: i32, keys: Json): Json | null {
  const values = Json.list();
  for (let i = open + 1; i < sql.closingBracket(open); i += 2) {
    const datum = datumOf(sql, i, keys.at(min(values.length, keys.length - 1)).getText("type"));
    if (!datum || !(sql.at(i + 1).is(",") || sql.at(i + 1).is(")"))) return null;
    values.push(datum);
  }
  return values;
}

/** Reads what follows PARTITION OF, as the server prints it. Null if a value in it cannot be read. */
export function parseBound(sql: ScannedSql, keys: Json): Json | null {
  const bound = Json.object();
  if (sql.at(0).is("default")) return bound.setFlag("isDefault", true);
  if (sql.at(2).is("with")) return bound.setText("modulus", sql.at(5).text).setText("remainder", sql.at(8).text);
  const first = valuesAt(sql, 3, keys);
  if (!first) return null;
  if (sql.at(2).is("in")) return bound.set("values", first);
  const second = valuesAt(sql, sql.closingBracket(3) + 2, keys);
  return second ? bound.set("from", first).set("to", second) : null;
}
