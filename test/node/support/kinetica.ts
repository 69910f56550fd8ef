import { write } from "shardwise";
import { afterAll, afterEach, expect } from "vitest";

import { StandIn } from "../../servers/kinetica/stand-in.js";
import { arrowTable } from "./arrow.js";
import { readRows } from "./rows.js";

/** A stand-in of the calling file's own. A fault that a test has set must have struck by its end. */
export async function kineticaStandIn(settings) {
  const server = await StandIn.start(settings);
  const options = { url: server.url, ...server.login, ...server.stores?.properties };
  afterAll(() => server.stop());
  afterEach(() => {
    server.seen.length = 0;
    expect(server.faults.splice(0)).toEqual([]);
  });

  return {
    server,
    options,
    sql: (...statements) => statements.forEach((statement) => server.sql(statement)),
    rows: (table, more) => readRows({ ...options, table, orderBy: "id", ...more }),
    inserts: () => server.seen.filter(({ path }) => path === "/insert/records"),
    workingTables: () => [...server.endpoints.store.tables.keys()].filter((name) => name.includes("shardwise_w")),
    append: (table, columns, rows, more) =>
      write(arrowTable(columns, rows), { ...options, table, mode: "append", onWarning: () => undefined, ...more }),

    /** Each column as its name, its type and its properties. */
    columns: (table) =>
      server.endpoints.store
        .table(table.includes(".") ? table : `ki_home.${table}`)
        .columns.map(({ name, type, nullable, properties }) =>
          [name, type, ...(nullable ? [] : ["required"]), ...properties].join(" "),
        ),
  };
}
