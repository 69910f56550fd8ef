import { type Column, parseColumn, type Value } from "./columns.js";
import { fullName, listItems, TABLE, unquoted } from "./sql-text.js";
import type { OnCollision, Store } from "./store.js";

// The statements that change something, in just the forms that the vendor documents and Shardwise or its tests use.

/** It gives the number of rows that it affected, if any. */
type Handler = (store: Store, ...groups: string[]) => number | void;

function createTable(store: Store, replicated: string, name: string, body: string): void {
  const items = listItems(body);
  const isKey = (item: string): boolean => /^(PRIMARY|SHARD) KEY /.test(item);
  const columns = items.filter((item) => !isKey(item)).map(parseColumn);
  for (const item of items.filter(isKey)) {
    const [, kind = "", list = ""] = /^(\w+) KEY \((.*)\)$/.exec(item) ?? [];
    if (kind === "SHARD" && replicated) throw new Error("A replicated table cannot have a shard key");
    for (const key of listItems(list).map(unquoted)) {
      const column = columns.find((one) => one.name === key) as Column;
      column.properties.push(`${kind.toLowerCase()}_key`);
      if (kind === "PRIMARY") column.nullable = false;
    }
  }
  store.create({ name: fullName(name), columns, kinds: replicated ? ["REPLICATED"] : [] });
}

function createView(store: Store, name: string, query: string): void {
  store.register({ name: fullName(name), columns: store.query(query).columns, kinds: ["LOGICAL_VIEW"] });
  store.sqlite.exec(`CREATE VIEW "${fullName(name)}" AS ${store.translated(query)}`);
}

function drop(store: Store, kind: string, ifExists: string, name: string): void {
  if (ifExists && !store.tables.has(fullName(name))) return;
  store.sqlite.exec(`DROP ${kind} "${store.table(fullName(name)).name}"`);
  store.tables.delete(fullName(name));
}

function rename(store: Store, name: string, newName: string): void {
  const table = store.table(fullName(name));
  const renamed = { ...table, name: `${table.name.split(".")[0]}.${unquoted(newName)}` };
  store.register(renamed);
  store.sqlite.exec(`ALTER TABLE "${table.name}" RENAME TO "${renamed.name}"`);
  store.tables.delete(table.name);
}

function addColumn(store: Store, name: string, definition: string): void {
  const column = parseColumn(definition);
  store.table(fullName(name)).columns.push(column);
  store.sqlite.exec(`ALTER TABLE "${fullName(name)}" ADD "${column.name}"`);
}

function alterColumn(store: Store, name: string, definition: string): void {
  const { columns } = store.table(fullName(name));
  const column = parseColumn(definition);
  columns[columns.findIndex((one) => one.name === column.name)] = column;
}

function whenLeftOut({ nullable, type }: Column): Value {
  return nullable ? null : type === "string" || type.startsWith("char") ? "" : 0n;
}

function insert(store: Store, name: string, hint: string, list: string, source: string, conflict: string): number {
  const table = store.table(fullName(name));
  const given = list ? listItems(list).map(unquoted) : table.columns.map((column) => column.name);
  const places = table.columns.map((column) => given.indexOf(column.name));
  const rows = store
    .query(source)
    .rows.map((row) =>
      table.columns.map(
        (column, at) => row[places[at] as number] ?? (given.includes(column.name) ? null : whenLeftOut(column)),
      ),
    );
  const updated = [...conflict.matchAll(/EXCLUDED\."(.*?)"/g)].map(([, column]) => column as string);
  const onCollision: OnCollision = hint ? "replace" : updated;
  const counts = store.insert(table, rows, onCollision);
  return counts.inserted + counts.updated;
}

const HINT = String.raw`(/\* KI_HINT_UPDATE_ON_EXISTING_PK \*/ )?`;
const HANDLERS: [string, Handler][] = [
  [String.raw`CREATE SCHEMA (?:IF NOT EXISTS )?(\S+)`, (store, name) => void store.schemas.add(unquoted(name))],
  [String.raw`CREATE (REPLICATED )?TABLE ${TABLE} \((.*)\)`, createTable],
  [`CREATE VIEW ${TABLE} AS (.*)`, createView],
  [`DROP (TABLE|VIEW) (IF EXISTS )?${TABLE}`, drop],
  [`TRUNCATE TABLE ${TABLE}`, (store, name) => store.sqlite.exec(`DELETE FROM "${store.table(fullName(name)).name}"`)],
  [`ALTER TABLE ${TABLE} RENAME TO (.*)`, rename],
  [`ALTER TABLE ${TABLE} ADD (.*)`, addColumn],
  [`ALTER TABLE ${TABLE} ALTER COLUMN (.*)`, alterColumn],
  [String.raw`INSERT INTO ${TABLE} ${HINT}(?:\((.*?)\) )?((?:SELECT|VALUES) .*?)( ON CONFLICT .*)?`, insert],
  ["((?:UPDATE|DELETE) .*)", (store, sql) => Number(store.sqlite.prepare(store.translated(sql)).run().changes)],
];

export function change(store: Store, sql: string): number {
  for (const [form, handler] of HANDLERS) {
    const [whole, ...groups] = new RegExp(`^${form}$`, "s").exec(sql.trim().replace(/\s*\n\s*/g, " ")) ?? [];
    if (whole) return handler(store, ...groups.map((group: string | undefined) => group ?? "")) ?? 0;
  }
  throw new Error(`SqlEngine: Syntax error in ${sql}`);
}
