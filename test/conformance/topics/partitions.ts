import { expect, test } from "vitest";

import { range } from "../../node/support/rows.js";

const QUARTER_HOUR = 15 * 60 * 1000;

function expectEven(sizes, count) {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  expect(sizes).toHaveLength(count);
  expect(Math.max(...sizes)).toBeLessThanOrEqual((1.5 * total) / count);
}

export function partitions({ db, host, ids }) {
  const onKey = (table, numPartitions) => ({ table, partitionColumn: "v", numPartitions });

  test("NULL keys, and keys outside the bounds, are read once", async () => {
    const table = await db.column("int", [1, 50, 100, null, -7]);
    expect(await ids(onKey(table, 3))).toEqual(range(1, 5));
    expect(await ids({ ...onKey(table, 3), lowerBound: 40, upperBound: 60 })).toEqual(range(1, 5));
  });

  test("an empty table, keys that are all NULL, and fewer keys than partitions", async () => {
    for (const keys of [[], [null, null], [1, 2, 3]]) {
      expect(await ids(onKey(await db.column("int", keys), 16))).toEqual(range(1, keys.length));
    }
  });

  test.runIf(db.can("sampledBounds"))("one far key does not leave partitions empty", async () => {
    const table = await db.column("big", [...range(1, 2000), 10 ** 12]);
    expectEven(await host.partitionSizes(onKey(table, 8)), 8);
  });

  // 90% of the rows lie in the first 1% of the range.
  const skewed = range(0, 399).map((n) => (n < 360 ? n : (n - 359) * 900));
  const moment = (n) => new Date(Date.UTC(2021, 10, 6) + n * QUARTER_HOUR).toISOString().replace("T", " ").slice(0, 19);
  const keys = {
    decimal: (n) => (n / 4).toFixed(2),
    date: (n) => moment(n * 96).slice(0, 10),
    // These run through the hour that New York has twice.
    timestamp: moment,
    instant: moment,
    text: (n) => `${n % 2 ? "k" : "K"}'${n}\\`,
    uuid: (n) => `${n.toString(16).padStart(8, "0")}-0000-4000-8000-000000000000`,
  };

  test.each(Object.keys(keys).filter(db.has))(
    "skewed %s keys give even partitions, and every row once",
    async (kind) => {
      const options = onKey(await db.column(kind, [...skewed.map(keys[kind]), null]), 5);
      const isRefused =
        kind === "decimal" ? !db.can("decimalKeys") : ["text", "uuid"].includes(kind) && !db.can("textKeys");
      if (isRefused) return expect(ids(options)).rejects.toThrow(/^SPLIT_COLUMN_TYPE: /);
      expect(await ids(options)).toEqual(range(1, 401));
      if (db.can("sampledBounds")) expectEven(await host.partitionSizes(options), 5);
    },
  );

  test.each(["date", "timestamp", "instant"].filter(db.has))(
    "%s bounds that the user gives lose no row",
    async (kind) => {
      const table = await db.column(kind, range(0, 287).map(keys[kind]));
      const options = { ...onKey(table, 7), lowerBound: "2021-11-06", upperBound: "2021-11-20" };
      expect((await host.plan(options)).partitions).toBe(7);
      expect(await ids(options)).toEqual(range(1, 288));
    },
  );

  test("numPartitions needs no column, on a table and on a view", async () => {
    const table = await db.column("int", range(1, 1000));
    for (const source of [table, await db.view(`SELECT * FROM ${table}`)]) {
      const count = source === table || db.can("viewSplit") ? 4 : 1;
      expectEven(await host.partitionSizes({ table: source, numPartitions: 4 }), count);
      expect(await ids({ table: source, numPartitions: 4 })).toEqual(range(1, 1000));
    }
  });

  test(`a large table is ${db.can("automaticSplit") ? "split" : "not split"} with no options, and a small one is not`, async () => {
    const id = db.name("id");
    const table = await db.table(
      {},
      range(1, 250).map(() => []),
      db.keyType,
    );
    expect((await host.plan({ table })).partitions).toBe(1);
    for (let rows = 250; rows < (db.can("automaticSplit") ? 200_000 : 500); rows *= 2) {
      await db.execute(`INSERT INTO ${table} SELECT ${id} + ${rows} FROM ${table}`);
    }
    expect((await host.plan({ table })).partitions > 1).toBe(db.can("automaticSplit"));
  });

  test("a limit, an offset and an order hold across partitions", async () => {
    const table = await db.column("int", [null, ...range(2, 1000)]);
    for (const options of [{ table }, onKey(table, 4), { table, pushDownLimit: false, pushDownOffset: false }]) {
      expect(new Set(await ids({ ...options, limit: 7 })).size).toBe(7);
      expect(await ids({ ...options, orderBy: "v", limit: 3 })).toEqual([1, 2, 3]);
      expect(await ids({ ...options, orderBy: "v DESC", limit: 2, offset: 3 })).toEqual([997, 996]);
      expect(await ids({ ...options, orderBy: "v DESC NULLS FIRST", limit: 2 })).toEqual([1, 1000]);
      expect(await ids({ ...options, offset: 990 })).toHaveLength(10);
    }
    expect((await host.plan({ table, orderBy: "v", limit: 3 })).verdicts).toEqual(["complete", "complete"]);
  });
}
