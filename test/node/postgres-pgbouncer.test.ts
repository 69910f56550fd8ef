import { read, write } from "shardwise";
import { afterAll, beforeAll, expect, test } from "vitest";

import { missingForPgbouncer, startPgbouncer } from "../servers/pgbouncer.js";
import { describeUnlessMissing } from "./support/optional.js";
import { postgresDatabase } from "./support/postgres.js";
import { range, sortedNumbers } from "./support/rows.js";

const database = await postgresDatabase();
await database.sql(`
  CREATE TABLE source AS SELECT generate_series(1, 2000) AS id;
  CREATE TABLE big AS SELECT n AS id, repeat('x', 200) AS filler FROM generate_series(1, 100000) n`);

async function expectNothingHeld() {
  const busy = async () => (await database.sessions()).filter(({ state }) => state !== "idle");
  await expect.poll(busy, { timeout: 5000 }).toEqual([]);
  const locks = `SELECT FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE datname = '${database.name}'`;
  expect(await database.sql(`${locks} AND locktype = 'advisory'`)).toEqual([]);
}

describeUnlessMissing(missingForPgbouncer(), "PgBouncer in transaction mode, with two connections", () => {
  let pgbouncer;
  beforeAll(async () => {
    pgbouncer = await startPgbouncer(database.url);
  });
  afterAll(() => pgbouncer.stop());

  test("a read in four parts and a write give the right rows, time after time", async () => {
    const { url } = pgbouncer;
    const source = { url, table: "source", numPartitions: 4 };
    expect((await read(source).plan()).partitions).toHaveLength(4);
    for (let round = 1; round <= 20; round++) {
      const table = await read(source).toTable();
      expect([...table.getChild("id")].sort((left, right) => left - right)).toEqual(range(1, 2000));

      await write(table, { url, table: "target", mode: "append", numPartitions: 4 });
      const copies = await database.sql("SELECT count(*)::int FROM target GROUP BY id");
      expect(copies).toEqual(Array(2000).fill({ count: round }));
    }
    await expectNothingHeld();
  });

  test("parts that wait for the one free connection are read in turn, also after an abandoned read", async () => {
    const options = { url: pgbouncer.url, table: "big", numPartitions: 4, batchBytes: 10_000 };
    for await (const _batch of read(options)) break;
    await expectNothingHeld();
    expect(await sortedNumbers(options)).toEqual(range(1, 100_000));
  });
});
