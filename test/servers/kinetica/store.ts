import { createHash } from "node:crypto";

import { DatabaseSync } from "@photostructure/sqlite";

import { type Column, stored, type Value } from "./columns.js";
import { forSqlite, HOME_SCHEMA, listItems } from "./sql-text.js";

export interface Table {
  name: string;
  columns: Column[];
  /** Such as `REPLICATED`. */
  kinds: string[];
}

export interface Result {
  columns: Column[];
  rows: Value[][];
}

/** What becomes of a row whose primary key is taken: it is dropped, it replaces the other, or it sets these columns. */
export type OnCollision = "drop" | "replace" | string[];

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join();
const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
const textColumn = (name: string): Column => ({ name, type: "char256", nullable: false, properties: [] });
const CATALOG: Table[] = [
  { name: "ki_catalog.ki_objects", columns: ["schema_name", "object_name"].map(textColumn), kinds: [] },
  { name: "ki_catalog.ki_schemas", columns: [textColumn("schema_name")], kinds: [] },
];

function keyOf({ columns }: Table): Column[] {
  return columns.filter(({ properties }) => properties.includes("primary_key"));
}

function computedType(values: Value[]): string {
  if (values.some((value) => typeof value === "string")) return "string";
  return values.some((value) => typeof value === "number") ? "double" : "long";
}

/** The tables of the stand-in. SQLite holds their rows and runs the queries. */
export class Store {
  readonly tables = new Map<string, Table>();
  readonly schemas = new Set([HOME_SCHEMA, "ki_catalog"]);
  readonly sqlite = new DatabaseSync(":memory:");

  constructor() {
    this.sqlite.exec("PRAGMA case_sensitive_like = ON");
    const exact = { useBigIntArguments: true };
    const hash = (value: Value): number => createHash("md5").update(String(value)).digest().readInt32LE();
    this.sqlite.function("HASH", exact, (value: Value) => (value === null ? null : hash(value)));
    for (const table of CATALOG) this.create(table);
  }

  table(name: string): Table {
    const table = this.tables.get(name);
    if (!table) throw new Error(`Table does not exist: ${name}`);
    return table;
  }

  register(table: Table): void {
    const [schema = ""] = table.name.split(".");
    if (!this.schemas.has(schema)) throw new Error(`Schema ${schema} does not exist`);
    if (this.tables.has(table.name)) throw new Error(`Table ${table.name} already exists`);
    this.tables.set(table.name, table);
  }

  create(table: Table): void {
    this.register(table);
    const key = keyOf(table).length > 0 ? `, UNIQUE (${quoted(namesOf(keyOf(table)))})` : "";
    this.sqlite.exec(`CREATE TABLE "${table.name}" (${quoted(namesOf(table.columns))}${key})`);
  }

  translated(sql: string, used: Table[] = []): string {
    return forSqlite(sql, (name) => this.tables.has(name) && used.push(this.table(name)) > 0);
  }

  query(sql: string): Result {
    if (sql.includes("ki_catalog")) this.fillCatalog();
    const used: Table[] = [];
    const statement = this.sqlite.prepare(this.translated(sql, used));
    statement.setReadBigInts(true);
    statement.setReturnArrays(true);
    const rows = statement.all() as Value[][];
    const items = listItems(/^SELECT (.*?) FROM /s.exec(sql)?.[1] ?? "");
    const columns = statement.columns().map(({ name, table, column }, place): Column => {
      const extreme = /^M(?:IN|AX)\("(.*?)"\)/.exec(items[place] ?? "")?.[1];
      const candidates = (table ? [this.table(table)] : used).flatMap((one) => one.columns);
      const origin = candidates.find((one) => one.name === (column ?? extreme));
      const type = origin?.type ?? computedType(rows.map((row) => row[place] as Value));
      const nullable = !origin || origin.nullable || !column || /JOIN/i.test(sql);
      return {
        name: /^[\w{}[\]:.]+$/.test(name) && !/^\d/.test(name) ? name : `EXPR_${place}`,
        type,
        nullable,
        properties: [],
      };
    });
    return { columns, rows };
  }

  /** `rows` have every column. One that is bad rejects them all. */
  insert(table: Table, rows: Value[][], onCollision: OnCollision): { inserted: number; updated: number } {
    const values = rows.map((row) => table.columns.map((column, place) => stored(row[place] as Value, column)));
    const key = keyOf(table);
    const keys = values.map((row) => key.map((column) => String(row[table.columns.indexOf(column)])).join("\0"));
    if (key.length > 0 && new Set(keys).size < keys.length) throw new Error("The batch has a duplicate primary key");

    const changed = onCollision === "replace" ? namesOf(table.columns) : onCollision === "drop" ? [] : onCollision;
    const changes = changed.map((name) => `"${name}" = excluded."${name}"`).join();
    const places = table.columns.map(() => "?").join();
    const action = changes === "" ? "NOTHING" : `UPDATE SET ${changes}`;
    const statement = this.sqlite.prepare(`INSERT INTO "${table.name}" VALUES (${places}) ON CONFLICT DO ${action}`);
    const before = this.count(table);
    const touched = values.reduce((count, row) => count + Number(statement.run(...row).changes), 0);
    const inserted = this.count(table) - before;
    return { inserted, updated: touched - inserted };
  }

  private count({ name }: Table): number {
    return (this.sqlite.prepare(`SELECT count(*) AS n FROM "${name}"`).get() as { n: number }).n;
  }

  private fillCatalog(): void {
    const rows = [[...this.tables.keys()].map((name) => name.split(".")), [...this.schemas].map((name) => [name])];
    CATALOG.forEach((table, place) => {
      this.sqlite.exec(`DELETE FROM "${table.name}"`);
      this.insert(table, rows[place] as Value[][], "drop");
    });
  }
}
