import { write } from "shardwise";
import { describe, expect, onTestFinished, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { describeWrite } from "../../dist/write/write.js";
import { arrowTable } from "./support/arrow.js";
import { serverThatHangsUp } from "./support/hanging-up.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { failureOf, range } from "./support/rows.js";
import { steppedWrite } from "./support/stepped-write.js";

const db = await postgresDatabase();
const last = await postgresDatabase();
const { url } = db;
const core = await newCore();
const data = arrowTable({ id: "int32" }, [[1]]);

describe("a round of questions", () => {
  const shards = range(1, 20).map((port) => `postgresql://db:${port}/shop`);
  const options = { shards, table: "t" };
  const writing = { job: "00000000cafe", schema: [{ name: "id", type: "int32", nullable: true }] };
  const roundOf = (op, more) => core.call(op, { request: { host: { kind: "node" }, options, ...more }, answers: [] });

  test("has one visit for each endpoint, with all of its questions in order", () => {
    const { questions, visits } = roundOf("write", { write: writing });
    const placesAt = (shard) => [...questions.keys()].filter((place) => questions[place].endpoint === shard);
    expect(visits).toEqual(shards.map(placesAt));
    expect(questions.length).toBeGreaterThan(visits.length);
  });

  test("limits the connections of a plan, and not those of a write", () => {
    expect(roundOf("plan").mostConnections).toBe(8);
    expect(roundOf("write", { write: { ...writing, planOnly: true } }).mostConnections).toBe(8);
    expect(roundOf("write", { write: writing }).mostConnections).toBeUndefined();
  });

  test("tries once to reach a server that hangs up", async () => {
    const server = await serverThatHangsUp();
    const gone = `postgresql://tester@127.0.0.1:${server.port}/shop?sslmode=disable`;
    const { code } = await failureOf(write(data, { shards: [gone], table: "t", shard: "id" }));
    expect([code, server.attempts()]).toEqual(["CONNECTION_FAILED", 1]);
  });

  test("is cancelled by a signal also where the connection would not be kept", async () => {
    const schemas = range(1, 12).map((number) => `part${number}`);
    for (const schema of schemas) await db.sql(`CREATE SCHEMA ${schema}`);
    const listed = [...schemas.map((schema) => `${url}?currentSchema=${schema}`), last.url];
    const blocker = await last.connect();
    onTestFinished(() => blocker.end());
    await blocker.query("BEGIN; LOCK pg_catalog.pg_constraint");
    // That lock would hold up a question from within its database.
    const waits = () =>
      db.sql(`SELECT wait_event_type FROM pg_stat_activity
        WHERE datname = '${last.name}' AND application_name = 'shardwise'`);
    const controller = new AbortController();
    const planning = failureOf(
      describeWrite(data, { shards: listed, table: "t", shard: "id", signal: controller.signal }),
    );
    await expect.poll(waits, { timeout: 20_000 }).toEqual([{ wait_event_type: "Lock" }]);
    controller.abort();
    expect(await planning).toBe(controller.signal.reason);
    await expect.poll(waits, { timeout: 5000 }).toEqual([]);
  });
});

describe("the slices of a write", async () => {
  let script;
  await steppedWrite(data, { url, table: "sliced" }, (question) => void (script ??= question.script?.load));

  /** The rows of each slice, if the rows from `first` on take so many bytes. */
  function slices(total, bytesOf) {
    core.call("openLoad", { script });
    const counts = [];
    for (let first = 0; first < total; first += counts.at(-1)) {
      counts.push(core.cut(total - first, (rows) => ({ rows, byteLength: bytesOf(first, rows) })).rows);
    }
    return counts;
  }

  test("grow to the wanted size, and the last takes a short rest with it", () => {
    expect(script.sliceBytes).toBe(2 ** 20);
    expect(slices(10_000, (_first, rows) => rows * 256)).toEqual([8, 64, 512, 4096, 5320]);
  });

  test("start at whole bytes of the validity bits", () => {
    expect(slices(3000, (_first, rows) => rows * 1001)).toEqual([8, 64, 512, 1040, 1376]);
  });

  test("are cut again where the rows get large, down to one row of any size", () => {
    const withHugeRow = (first, rows) => rows + (first <= 5 && 5 < first + rows ? 2 ** 32 : 0);
    expect(slices(8, withHugeRow)).toEqual(Array(8).fill(1));
  });

  test("cover every row once and stay small, whatever the sizes of the rows", () => {
    const random = seeded(11);
    for (let round = 0; round < 100; round++) {
      const sizes = range(0, random.below(300)).map(() => random.pick([0, 1, 9, 2 ** random.below(34)]));
      const bytesOf = (first, rows) => sizes.slice(first, first + rows).reduce((sum, size) => sum + size, 0);
      let first = 0;
      for (const rows of slices(sizes.length, bytesOf)) {
        expect(rows === 1 || (rows > 1 && bytesOf(first, rows) <= 2 * script.sliceBytes)).toBe(true);
        first += rows;
      }
      expect(first).toBe(sizes.length);
    }
  });
});
