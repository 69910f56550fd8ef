// No IRIS server can be had. Its catalog's answers are written here in their documented form, and SQLite has the rows.

import { DatabaseSync } from "@photostructure/sqlite";

import type { Reply } from "../../../dist/dialogue/interview.js";
import { NEW_TABLE, type Shape } from "../../../ts-sdk/preview/samples/catalog.js";
import type { Question, Row } from "../../../ts-sdk/src/core/messages.js";
import type { Site } from "./site.js";
import { sqliteOrdersSql } from "./sqlite.js";

const BIGINT = { typeName: "BIGINT", sqlType: -5, precision: 19, scale: 0 };
const COLUMNS = [
  { name: "id", ...BIGINT },
  { name: "customer_id", typeName: "INTEGER", sqlType: 4, precision: 10, scale: 0 },
  { name: "region", typeName: "VARCHAR", sqlType: 12, precision: 16, scale: 0 },
  { name: "status", typeName: "VARCHAR", sqlType: 12, precision: 16, scale: 0 },
  { name: "total", typeName: "NUMERIC", sqlType: 2, precision: 12, scale: 2 },
  { name: "fx_rate", typeName: "DOUBLE", sqlType: 8, precision: 15, scale: 0 },
  { name: "placed_at", typeName: "TIMESTAMP", sqlType: 93, precision: 26, scale: 6 },
  { name: "note", typeName: "VARCHAR", sqlType: 12, precision: 200, scale: 0 },
];
const NOT_NULL_COLUMNS = 4;
const NO_SUCH_TABLE: Reply = { error: { stage: "question", state: "S0002", number: 30, message: "" } };

const CATALOG: Row[] = COLUMNS.map(({ name }, place) => ({
  kind: "BASE TABLE",
  class_name: "User.orders",
  name,
  nullable: place < NOT_NULL_COLUMNS ? "NO" : "YES",
  in_key: name === "id" ? "YES" : "NO",
  is_unique: name === "id" ? "YES" : "NO",
  numbered: "NO",
  counted: "NO",
  computed: "NO",
}));

function asText(row: object): Row {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value === null ? null : String(value)]));
}

export function irisSite(shape: Shape): Promise<Site> {
  const rows = new DatabaseSync(":memory:");
  rows.exec(sqliteOrdersSql(shape));

  function answer({ id, sql = "" }: Question): Reply {
    if (sql.includes(NEW_TABLE)) return NO_SUCH_TABLE;
    if (id === "table" || id === "target") return { columns: COLUMNS };
    if (id.endsWith("Catalog")) return { rows: CATALOG };
    if (id === "identity") return { rows: [] };
    if (id === "rowId") return { columns: [{ name: "ID", ...BIGINT }] };
    if (id === "sharded") return { rows: [{ Sharded: shape === "sharded" ? "1" : "0" }] };
    if (id === "uniqueKeys") return { rows: [{ key_name: "PK", name: "id" }] };
    return { rows: (rows.prepare(sql.replace("%ID", "rowid")).all() as object[]).map(asText) };
  }

  return Promise.resolve({
    ask: (question) => Promise.resolve(answer(question)),
    close: () => Promise.resolve(rows.close()),
  });
}
