import { plan, read } from "shardwise";
import { beforeEach, expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";
import { failureOf, range, sortedNumbers, textRows } from "./support/rows.js";

const database = await postgresDatabase();
const { url } = database;
const ROWS = 10_000;
// More partitions than connections, so that most start long after the first.
const options = { url, table: "t", numPartitions: 40, batchBytes: 1000 };

beforeEach(() =>
  database.sql(`DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT n AS id, n AS k FROM generate_series(1, ${ROWS}) n`),
);

async function readWith(scan, afterFirstBatch) {
  const rows = [];
  for await (const batch of scan) {
    if (rows.length === 0) await afterFirstBatch();
    rows.push(...textRows(batch).map((row) => row.map(Number)));
  }
  return rows.sort((left, right) => left[0] - right[0]);
}

test("a large table is split by pages with no options, and a small one is not", async () => {
  expect((await plan({ url, table: "t" })).partitions).toHaveLength(1);
  await database.sql("INSERT INTO t SELECT n, n FROM generate_series(10001, 300000) n");
  expect((await plan({ url, table: "t" })).endpoints).toMatchObject([{ split: "pages", sharesSnapshot: true }]);
  expect(await sortedNumbers({ url, table: "t" })).toEqual(range(1, 300_000));
});

test.each([{}, { partitionColumn: "k" }])(
  "rows that move during the read are read once, as they were: %j",
  async (split) => {
    const move = () =>
      database.sql(`UPDATE t SET k = ${ROWS} - k; DELETE FROM t WHERE id > 9000; INSERT INTO t VALUES (0, 0)`);
    expect(await readWith(read({ ...options, ...split }), move)).toEqual(range(1, ROWS).map((id) => [id, id]));
  },
);

test("a TRUNCATE waits for the read", async () => {
  const other = await database.connect();
  let truncated;
  const truncate = async () => {
    await expect
      .poll(async () => (await database.sessions()).filter(({ query }) => query.startsWith("COPY")).length)
      .toBe((await plan(options)).connections);
    truncated = other.query("TRUNCATE t");
  };
  expect(await readWith(read(options), truncate)).toHaveLength(ROWS);
  await truncated;
  await other.end();
});

test("each iteration sees the table as it is then, also if it has grown past the plan", async () => {
  const scan = read(options);
  expect((await scan.toTable()).numRows).toBe(ROWS);
  await database.expectNoSessions();
  await database.sql("INSERT INTO t SELECT * FROM t");
  expect((await scan.toTable()).numRows).toBe(2 * ROWS);
});

test.each(["ALTER TABLE t ALTER k TYPE real", "ALTER TABLE t DROP k", "DROP TABLE t"])(
  "%s after planning is an error",
  async (change) => {
    const scan = read(options);
    await scan.plan();
    await database.sql(change);
    expect((await failureOf(scan.toTable())).code).toBe("SCHEMA_CHANGED");
  },
);

test("a table with inheriting tables gives all of their rows once", async () => {
  await database.sql("CREATE TABLE parent (id int); CREATE TABLE child () INHERITS (parent)");
  await database.sql(
    "INSERT INTO parent SELECT generate_series(1, 500); INSERT INTO child SELECT generate_series(501, 5000)",
  );
  expect(await sortedNumbers({ url, table: "parent", numPartitions: 7 })).toEqual(range(1, 5000));
});
