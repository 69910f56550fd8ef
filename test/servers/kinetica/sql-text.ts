import { milliseconds } from "./columns.js";

export const HOME_SCHEMA = "ki_home";

const NAME = String.raw`(?:"[^"]+"|\w+)`;
/** A table's name, with or without its schema, as one group of a regular expression. */
export const TABLE = String.raw`(${NAME}(?:\.${NAME})?)`;
const TEXT = String.raw`'(?:[^']|'')*'`;

export function unquoted(name: string): string {
  return name.trim().replaceAll('"', "");
}

/** The API's name for a table, which is also its name in SQLite. */
export function fullName(name: string): string {
  return name.includes(".") ? unquoted(name) : `${HOME_SCHEMA}.${unquoted(name)}`;
}

/** Cuts at the commas that are in no brackets or quotes. */
export function listItems(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(new RegExp(`${TEXT}|"[^"]*"|.`, "gs"))) {
    depth += piece === "(" ? 1 : piece === ")" ? -1 : 0;
    items.push(piece === "," && depth === 0 ? "" : `${items.pop()}${piece}`);
  }
  return items.map((item) => item.trim());
}

/** A query in SQLite's words. `onTable` gets each name that may be a table's, and says whether it is. */
export function forSqlite(sql: string, onTable: (name: string) => boolean): string {
  const parts = new RegExp(String.raw`\b(DATE|TIMESTAMP) (${TEXT})|${TEXT}|\b(FROM|JOIN|UPDATE) ${TABLE}`, "gi");
  // An insert converts each value to its column's type anyway.
  const uncast = sql.replace(/CAST\((s\."[^"]+") AS [A-Z ]+(\([\d,]+\))?\)/g, "$1");
  return uncast.replace(parts, (whole, type?: string, text?: string, keyword?: string, table?: string) => {
    if (text) return type === "DATE" ? text : String(milliseconds(text.slice(1, -1)));
    return table && onTable(fullName(table)) ? `${keyword} "${fullName(table)}"` : whole;
  });
}
