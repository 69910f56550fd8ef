import { beforeAll, expect, test } from "vitest";

import { range } from "../../node/support/rows.js";

export function queries({ db, host, ids }) {
  const [id, v] = ["id", "v"].map(db.name);
  let table;
  beforeAll(async () => {
    table = await db.column(
      "int",
      range(1, 300).map((n) => n % 3),
    );
  });

  test.each([";", ";;", "; -- note", " -- note", " /* ; */"])("a query may end in %j", async (ending) => {
    expect(await host.rows({ query: `SELECT 'p;q' AS t FROM ${table} WHERE ${id} = 1${ending}` })).toEqual([["p;q"]]);
  });

  test.runIf(db.can("commonTables"))("a query may start with WITH, whole and in parts", async () => {
    const query = `WITH three AS (SELECT ${id} FROM ${table} WHERE ${id} <= 3) SELECT * FROM three`;
    expect(await ids({ query })).toEqual([1, 2, 3]);
    expect(await ids({ query, partitionColumn: "id", numPartitions: 2 })).toEqual([1, 2, 3]);
  });

  test("a plain SELECT splits like its table, and its OR stays inside it", async () => {
    const options = {
      query: `SELECT ${id}, ${v} + 1 AS w FROM ${table} t WHERE ${v} = 0 OR ${id} = 1`,
      numPartitions: 3,
    };
    expect((await host.plan(options)).partitions).toBe(3);
    expect(await ids({ ...options, where: "id < 10" })).toEqual([1, 3, 6, 9]);
  });

  test("any other query is one piece, unless a partitionColumn can safely split it", async () => {
    const query = `SELECT ${v} AS ${id}, COUNT(*) AS n FROM ${table} GROUP BY ${v}`;
    expect((await host.plan({ query, numPartitions: 3 })).partitions).toBe(1);
    expect((await host.plan({ query, numPartitions: 3, partitionColumn: "id" })).partitions).toBe(3);
    expect(await ids({ query, numPartitions: 3, partitionColumn: "id" })).toEqual([0, 1, 2]);
  });

  test("a query whose rows can differ from run to run is never split", async () => {
    const unsteady = `SELECT ${id}, ROW_NUMBER() OVER () AS n FROM ${table}`;
    const split = { numPartitions: 3, partitionColumn: "id" };
    expect((await host.plan({ query: unsteady, ...split })).partitions).toBe(1);
    const throughView = `SELECT * FROM ${await db.view(`SELECT * FROM ${await db.view(unsteady)}`)}`;
    expect((await host.plan({ query: throughView, ...split })).partitions).toBe(db.can("viewCheck") ? 1 : 3);
  });

  test("a filter does not tear apart the groups of a query or a view", async () => {
    const letters = await db.column("text", ["a", "A", "a", "b"]);
    const grouped = `SELECT ${v}, SUM(${id}) AS ${db.name("n")} FROM ${letters} GROUP BY ${v}`;
    const sources = [grouped, `SELECT DISTINCT ${v} FROM ${letters}`, `SELECT * FROM ${await db.view(grouped)}`];
    for (const query of sources) {
      const all = (await host.rows({ query })).sort();
      for (const [where, passes] of [
        ["v = 'a'", (letter) => letter === "a"],
        ["v = 'A'", (letter) => letter === "A"],
        ["v <> 'a'", (letter) => letter !== "a"],
        ["v < 'a'", (letter) => letter < "a"],
        ["v LIKE 'a%'", (letter) => letter === "a"],
      ]) {
        expect((await host.rows({ query, where })).sort(), where).toEqual(all.filter(([letter]) => passes(letter)));
      }
    }
  });

  test.runIf(db.can("textPushdown"))("a filter on text is still exact over a join", async () => {
    const letters = await db.column("text", ["a", "A"]);
    const query = `SELECT a.${id}, b.${v} FROM ${letters} a JOIN ${letters} b ON a.${id} = b.${id}`;
    expect(new Set((await host.plan({ query, where: "v > 'A'" })).verdicts)).toEqual(new Set(["exact"]));
    expect(await ids({ query, where: "v > 'A'" })).toEqual([1]);
  });

  test("a query's own order is kept", async () => {
    const query = `SELECT ${id}, ${v} FROM ${table} WHERE ${id} < 5 ORDER BY ${id} DESC`;
    expect(await host.rows({ query, columns: ["id"], partitionColumn: "id", numPartitions: 2 })).toEqual([
      ["4"],
      ["3"],
      ["2"],
      ["1"],
    ]);
  });

  test("unnamed and repeated columns can be read, picked and filtered", async () => {
    const query = `SELECT ${id}, ${v} AS ${id}, ${id} + 10, ${id} + 20 FROM ${table} WHERE ${id} <= 2`;
    const { names } = await host.plan({ query });
    expect(names.slice(0, 2)).toEqual(["id", "id_2"]);
    expect(await host.rows({ query, columns: [names[3], "id"], where: "id_2 = 2" })).toEqual([["22", "2"]]);
  });

  test("dbtable takes a subquery with an alias, and a join", async () => {
    expect(await ids({ dbtable: `(SELECT ${id} FROM ${table} WHERE ${id} < 3) q` })).toEqual([1, 2]);
    expect(await ids({ dbtable: `${table} a JOIN ${table} b ON a.${id} = b.${id} AND b.${id} < 3` })).toEqual([1, 2]);
  });
}
