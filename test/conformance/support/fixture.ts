import { randomBytes } from "node:crypto";

import { afterAll, beforeAll } from "vitest";

import { adminConnection } from "../../node/support/admin.js";
import { canonicalRows } from "./server-text.js";

const ROWS_PER_INSERT = 200;

function literal(database, kind, value) {
  if (value === null) return "NULL";
  if (kind === "text" || kind === "longText") return database.text(value);
  if (kind === "flag" && database.flag) return database.flag(value);
  if (kind === "instant") return database.instant(value);
  if (kind === "single" || kind === "double") {
    if (Number.isFinite(value)) return value.toExponential();
    return database.url.startsWith("sqlite:") ? `${Math.sign(value)}e999` : `'${value}'`;
  }
  return ["date", "timestamp", "uuid"].includes(kind) ? `'${value}'` : String(value);
}

/** Makes tables in a database, and drops them after the enclosing tests. Only Spark reaches some databases. */
export function fixture(database, spark) {
  const drops = [];
  const names = [];
  let admin;
  beforeAll(async () => {
    const run = (sql) => spark.execute(database.jdbcUrl ?? database.url, sql);
    const throughSpark = { execute: run, rows: run, close: () => undefined };
    admin = database.hosts.includes("node") ? await adminConnection(database.nativeUrl ?? database.url) : throughSpark;
    for (const sql of database.setup ?? []) await admin.execute(sql);
  });
  afterAll(async () => {
    for (const sql of drops.toReversed()) await admin.execute(sql);
    // A write may have failed to create its table.
    for (const name of names) await admin.execute(`DROP TABLE ${name}`).catch(() => undefined);
    await admin.close();
  });

  function newName() {
    return `shardwise_test_${randomBytes(5).toString("hex")}`;
  }

  async function textRows(sql) {
    return (await admin.rows(sql)).map((row) => Object.values(row));
  }

  async function create(kind, definition) {
    const name = newName();
    await admin.execute(`CREATE ${kind} ${name} ${definition}`);
    drops.push(`DROP ${kind} ${name}`);
    return name;
  }

  return {
    can: (capability) => !database.lacks.includes(capability),
    has: (kind) => kind in database.types,
    name: database.name,
    execute: (sql) => admin.execute(sql),
    identity: database.identity,
    keyType: database.keyType,
    sendsPatterns: database.sendsPatterns === true,

    /** A name for a table that a write may create. */
    newName: () => names[names.push(newName()) - 1],

    /** `columns` is standard SQL, with names in double quotes. */
    async filled(columns, rows) {
      const name = await create("TABLE", `(${columns.replace(/"(\w+)"/g, (_, column) => database.name(column))})`);
      const given = ["id", "v"].map(database.name).join();
      for (const [id, text] of rows) await admin.execute(`INSERT INTO ${name} (${given}) VALUES (${id}, '${text}')`);
      return name;
    },

    /** The server's own text of the columns, which map names to types, in the order of `id`. */
    async contents(table, columns) {
      const items = Object.entries(columns).map(
        ([name, type], at) => `${database.asText(database.name(name), type)} AS t${at}`,
      );
      const rows = canonicalRows(columns, await textRows(`SELECT ${items} FROM ${table}`));
      return rows.sort(([left], [right]) => left - right);
    },

    async workingTables() {
      return (await textRows(database.tablesSql)).flat().filter((name) => /^shardwise_w/i.test(name));
    },

    view: (query) => create("VIEW", `AS ${query}`),

    /** Each table also has the column `id`, which numbers its rows from 1. */
    async table(columns, rows, idType = "INTEGER") {
      const kinds = Object.values(columns);
      const definitions = Object.entries(columns).map(
        ([name, kind]) => `, ${database.name(name)} ${database.types[kind]}`,
      );
      const name = await create("TABLE", `(${database.name("id")} ${idType}${definitions.join("")})`);
      const tuples = rows.map(
        (row, index) => `(${[index + 1, ...row.map((value, at) => literal(database, kinds[at], value))]})`,
      );
      const step = database.rowsPerInsert ?? ROWS_PER_INSERT;
      for (let start = 0; start < tuples.length; start += step) {
        await admin.execute(`INSERT INTO ${name} VALUES ${tuples.slice(start, start + step)}`);
      }
      return name;
    },

    column(kind, values) {
      return this.table(
        { v: kind },
        values.map((value) => [value]),
      );
    },
  };
}
