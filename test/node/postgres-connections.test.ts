import { inspect } from "node:util";

import { plan, read } from "shardwise";
import { describe, expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";
import { cutAfter } from "./support/proxy.js";
import { failureOf, range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const database = await postgresDatabase();
const { url } = database;
const limitedUrl = database.urlFor(database.name, "limited");

await database.sql(`
  CREATE TABLE big AS SELECT n AS id, repeat('x', 200) AS filler FROM generate_series(1, 200000) n;
  CREATE TABLE small AS SELECT n AS id, 'private' AS hidden FROM generate_series(1, 5000) n;
  CREATE TABLE "Order ""Items""; --" AS SELECT 1 AS "group", 2 AS "a ""b{}";
  CREATE ROLE ${database.name} LOGIN PASSWORD 'limited' CONNECTION LIMIT 5;
  GRANT SELECT (id) ON small TO ${database.name}`);

describe("bad input gives one coded message, without the password", () => {
  const marker = "m4rker p@ss";
  const bare = url.replace(/\/\/.*@/, "//");

  test.each([
    ["LOGIN_FAILED", { url: database.urlFor("postgres", encodeURIComponent(marker)) }],
    ["LOGIN_FAILED", { url: `jdbc:${bare}?user=postgres&password=${encodeURIComponent(marker)}` }],
    ["LOGIN_FAILED", { url: bare, user: "postgres", password: marker }],
    ["LOGIN_FAILED", { url: bare, user: "postgres" }],
    ["DATABASE_NOT_FOUND", { url: `${url}_missing` }],
    ["TLS_FAILED", { url, sslmode: "require" }],
    ["TABLE_NOT_FOUND", { url, table: "smal" }],
    ["TABLE_NOT_FOUND", { url, table: "small; DROP TABLE small" }],
    ["COLUMN_NOT_FOUND", { url, columns: ["nope"] }],
    ["COLUMN_NOT_FOUND", { url, table: "SELECT nope FROM small" }],
    ["QUERY_INVALID", { url, table: "SELECT * FORM small" }],
    ["QUERY_FAILED", { url, table: "SELECT 1 / (id - 4000) FROM small" }],
    ["QUERY_CANCELLED", { url, table: "SELECT pg_sleep(30)::text", queryTimeout: 1 }],
    ["PERMISSION_DENIED", { url: limitedUrl }],
  ])("%s (%#)", async (code, options) => {
    const scan = read({ table: "small", ...options });
    const error = await failureOf(scan.toTable());
    expect(error.code).toBe(code);
    expect(error.message).toMatch(/^[A-Z_]+: [^\n]+$/);
    expect(inspect([error, scan], { depth: 9, showHidden: true })).not.toMatch(/m4rker|test-server-password/);
    await database.expectNoSessions();
  });

  test("CONNECTION_FAILED", async () => {
    const error = await failureOf(plan({ url: await cutAfter(url, 0), table: "small" }));
    expect(error).toMatchObject({ code: "CONNECTION_FAILED", retryable: true });
  });
});

test("names are found with and without SQL's quotes, and come back unchanged", async () => {
  for (const table of ['Order "Items"; --', 'public."Order ""Items""; --"']) {
    const options = { url, table, partitionColumn: 'a "b{}', numPartitions: 2 };
    expect((await read(options).schema()).names).toEqual(["group", 'a "b{}']);
    expect(await readRows(options)).toEqual([["1", "2"]]);
  }
});

test("sessionInitStatement runs on every connection", async () => {
  const options = { url, query: "SELECT current_setting('app.mark') FROM chosen", numPartitions: 1 };
  const sessionInitStatement = "SET app.mark = 'set'; CREATE TEMP TABLE chosen AS SELECT 1";
  expect(await readColumn({ ...options, sessionInitStatement })).toEqual(["set"]);
});

describe("a connection that is lost in mid-read is an error, never a short result", () => {
  test.each([100_000, 1_234_567])("cut after %i bytes", async (limit) => {
    const error = await failureOf(read({ url: await cutAfter(url, limit), table: "big" }).toTable());
    expect(error.message).toMatch(/^CONNECTION_LOST: .*big \(partition \d\)/);
    await database.expectNoSessions();
  });

  test("ended by the server", async () => {
    const batches = read({ url, table: "big", batchBytes: 10_000 })[Symbol.asyncIterator]();
    await batches.next();
    for (const { pid } of await database.sessions()) await database.sql(`SELECT pg_terminate_backend(${pid})`);
    const drain = async () => {
      while (!(await batches.next()).done);
    };
    expect((await failureOf(drain())).code).toMatch(/CONNECTION_LOST|SNAPSHOT_LOST/);
  });
});

test("a slow consumer holds the server back", async () => {
  for await (const batch of read({ url, table: "big", numPartitions: 1, batchBytes: 10_000 })) {
    expect(batch.numRows).toBeLessThan(100);
    await expect.poll(database.sessions).toMatchObject([{ wait_event: "ClientWrite" }]);
    break;
  }
  await database.expectNoSessions();
});

test("an abort cancels a statement that is still computing", async () => {
  const controller = new AbortController();
  const failure = failureOf(read({ url, query: "SELECT pg_sleep(600)::text", signal: controller.signal }).toTable());
  await expect.poll(database.sessions, { timeout: 10_000 }).toMatchObject([{ wait_event: "PgSleep" }]);
  controller.abort();
  expect((await failure).name).toBe("AbortError");
  await database.expectNoSessions();
});

test("64 partitions fit a limit of 5 connections and a grant of one column, also when reads are abandoned", async () => {
  const options = { url: limitedUrl, table: "small", columns: ["id"], numPartitions: 64 };
  for (let round = 0; round < 20; round++) {
    expect(await sortedNumbers(options)).toEqual(range(1, 5000));
    for await (const _batch of read(options)) break;
    await database.expectNoSessions();
  }
});
