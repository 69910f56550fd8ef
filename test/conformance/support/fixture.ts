import { randomBytes } from "node:crypto";

import { afterAll, beforeAll } from "vitest";

import { adminConnection } from "../../node/support/admin.js";

const ROWS_PER_INSERT = 200;

function literal(database, kind, value) {
  if (value === null) return "NULL";
  if (kind === "text" || kind === "longText") return database.text(value);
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
  let admin;
  beforeAll(async () => {
    const throughSpark = { execute: (sql) => spark.execute(database.url, sql), close: () => undefined };
    admin = database.hosts.includes("node") ? await adminConnection(database.url) : throughSpark;
    for (const sql of database.setup ?? []) await admin.execute(sql);
  });
  afterAll(async () => {
    for (const sql of drops.toReversed()) await admin.execute(sql);
    await admin.close();
  });

  async function create(kind, definition) {
    const name = `shardwise_test_${randomBytes(5).toString("hex")}`;
    await admin.execute(`CREATE ${kind} ${name} ${definition}`);
    drops.push(`DROP ${kind} ${name}`);
    return name;
  }

  return {
    can: (capability) => !database.lacks.includes(capability),
    has: (kind) => kind in database.types,
    name: database.name,
    execute: (sql) => admin.execute(sql),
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
      for (let start = 0; start < tuples.length; start += ROWS_PER_INSERT) {
        await admin.execute(`INSERT INTO ${name} VALUES ${tuples.slice(start, start + ROWS_PER_INSERT)}`);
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
