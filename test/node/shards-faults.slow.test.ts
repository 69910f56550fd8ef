import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";

import { write } from "shardwise";
import { describe, expect, test } from "vitest";

import { recover } from "../../dist/write/recover.js";
import { adminConnection } from "./support/admin.js";
import { arrowTable } from "./support/arrow.js";
import { cli } from "./support/cli.js";
import { hashBounds, shardedCluster } from "./support/cluster.js";
import { scratchFolder } from "./support/files.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { describeUnlessMissing, missingForMariadb } from "./support/optional.js";
import { watched } from "./support/proxy.js";
import { failureOf, range, sortedNumbers } from "./support/rows.js";
import { steppedTask, steppedWrite } from "./support/stepped-write.js";

const cluster = await shardedCluster();
const { coordinator, shards, url } = cluster;
const mariadb = await Promise.all([mariadbDatabase(), mariadbDatabase()]);
const folder = scratchFolder();

const OLD = range(1, 9);
const NEW = range(11, 40);
const ids = (values) =>
  arrowTable(
    { id: "int32" },
    values.map((id) => [id]),
  );
const idsOf = (table) => coordinator.column(`SELECT id FROM ${table} ORDER BY id`);
const quiet = { onWarning: () => undefined };

async function oldTable(table) {
  await cluster.createTable(table, "id int", "HASH (id)", hashBounds(3));
  await coordinator.sql(`INSERT INTO ${table} SELECT generate_series(1, 9)`);
}

/** The server may need a moment to see that a connection has gone. */
async function recoverAll(options, wanted = {}) {
  for (;;) {
    const outcomes = (await recover(options, wanted)).map((report) => report.outcome);
    if (!outcomes.includes("running")) return outcomes.join();
    await delay(20);
  }
}

test("a shard that stops while rows are loading leaves every shard as it was", async () => {
  await oldTable("loading");
  async function* rows() {
    yield* ids(NEW).batches;
    await expect.poll(() => shards[1].column("SELECT 1 FROM pg_stat_activity WHERE query LIKE 'COPY%'")).toEqual([1]);
    await shards[1].halt();
    yield* ids(range(41, 70)).batches;
  }
  const warnings = [];
  const options = { url, table: "loading", mode: "overwrite", batchBytes: 50, schema: ids([]).schema };
  const { message } = await failureOf(write(rows(), { ...options, onWarning: (warning) => warnings.push(warning) }));
  expect(message).toMatch(
    new RegExp(`^CONNECTION_LOST: cannot write loading on ${shards[1].name}.*Nothing was written`),
  );
  expect(warnings.join()).toContain(`may be left on ${shards[1].name}`);
  expect(await recoverAll({ url })).toBe("failed");

  await shards[1].resume();
  expect(await idsOf("loading")).toEqual(OLD);
  expect(await recoverAll({ url })).toBe("removed");
  expect([await idsOf("loading"), await cluster.workingTables()]).toEqual([OLD, []]);
});

test("a shard that stops while they are being published is completed by recover", async () => {
  await oldTable("publishing");
  await cluster.addUser("writer");
  await cluster.everywhere(
    "GRANT ALL ON ALL TABLES IN SCHEMA public TO writer; GRANT CREATE ON SCHEMA public TO writer",
  );
  const options = { url: cluster.urlFor("writer"), table: "publishing", mode: "overwrite" };
  const ending = await steppedWrite(ids(NEW), options, async (question) => {
    if (question.id.endsWith("/decide")) await shards[2].halt();
  });
  const command = `shardwise recover ${coordinator.name} --job`;
  expect(ending.failure.message).toMatch(
    new RegExp(`^WRITE_UNFINISHED: .*has not reached ${shards[2].name}.*${command}`),
  );
  expect(await cli("recover", url)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`have not reached ${shards[2].name}`),
  });

  await shards[2].resume();
  expect(await idsOf("publishing")).not.toEqual(NEW);
  expect((await failureOf(write(ids([99]), options))).message).toMatch(/^WRITE_UNFINISHED: an earlier write/);
  expect((await cli("recover", url, "--list")).stdout).toContain("dead. Its rows are written.");
  // Another user's ledger on a shard may not say where this user's password goes.
  expect((await cli("recover", shards[0].url)).stdout).toContain(`left. It also wrote to ${coordinator.name}`);
  expect(await cli("recover", url)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("finished. Every shard has"),
  });
  expect([await idsOf("publishing"), await cluster.workingTables()]).toEqual([NEW, []]);
});

test("recover leaves a running write alone", async () => {
  await oldTable("running");
  const seen = new Set();
  await steppedWrite(ids(NEW), { url, table: "running", mode: "append" }, async (question) => {
    if (!/\/(tasks|decide|commit)$/.test(question.id)) return;
    for (const report of await recover({ url }, {})) seen.add(report.outcome);
  });
  expect([[...seen], await idsOf("running")]).toEqual([["running"], [...OLD, ...NEW]]);
});

const WRITES = [
  ["an append", { mode: "append" }, [...OLD, ...NEW]],
  ["an upsert that evolves", { mode: "append", upsert: "id", evolve: true }, [...OLD, ...NEW]],
  ["an overwrite with new tables", { mode: "overwrite", shard: "id" }, NEW],
];

async function tablesIn(urls, sql) {
  const admins = await Promise.all(urls.map(adminConnection));
  const rows = await Promise.all(admins.map((admin) => admin.rows(sql)));
  await Promise.all(admins.map((admin) => admin.close()));
  return rows
    .flat()
    .map((row) => Object.values(row)[0])
    .filter((name) => name.startsWith("shardwise"));
}

const sqlite = [0, 1].map((index) => `sqlite:${join(folder, `${index}.db`)}`);
const mariadbUrls = mariadb.map((db) => db.url);
const TOPOLOGIES = [
  ["a coordinator", "", { url, shardServers: "shard1 shard2" }, cluster.workingTables],
  ["SQLite", "", { shards: sqlite }, () => tablesIn(sqlite, "SELECT name FROM sqlite_master")],
  ["MariaDB", missingForMariadb(), { shards: mariadbUrls }, () => tablesIn(mariadbUrls, "SHOW TABLES")],
];

for (const [title, missing, where, workingTables] of TOPOLOGIES) {
  describeUnlessMissing(missing, title, () => {
    const table = "killed";
    const first = { url: where.url ?? where.shards[0] };

    test.each(WRITES)(
      "%s that dies before any of its steps leaves the old rows or the new",
      async (_, options, fresh) => {
        const seen = new Set();
        const data = options.evolve
          ? arrowTable(
              { id: "int32", more: "text" },
              NEW.map((id) => [id, "x"]),
            )
          : ids(NEW);
        let rows;
        for (let wanted = 1, ending; !ending; wanted++) {
          if (rows?.length !== OLD.length)
            await write(ids(OLD), { ...where, table, mode: "overwrite", shard: "id", ...quiet });
          let step = 0;
          let job;
          ending = await steppedWrite(data, { ...where, table, ...options }, (question, request) => {
            job = request.write.job;
            const isChange = question.kind === "script" && question.id.startsWith("site/");
            return isChange && ++step === wanted ? "die" : undefined;
          });
          const outcome = (await workingTables()).length > 0 ? await recoverAll(first, { job }) : "";
          rows = await sortedNumbers({ ...where, query: `SELECT id FROM ${table}` });
          const expected = { removed: [OLD], finished: [fresh], "": [OLD, fresh] }[outcome];
          expect(expected, `step ${wanted}: ${outcome}`).toContainEqual(rows);
          expect(await workingTables(), `step ${wanted}`).toEqual([]);
          seen.add(outcome);
        }
        expect([...seen].sort()).toEqual(["", "finished", "removed"]);
      },
    );
  });
}

describe("a list of PostgreSQL shards", () => {
  test.each([0, 1])(
    "a connection to shard %i that is cut at any commit says truly how the write ended",
    async (index) => {
      const direct = { shards: shards.slice(0, 2).map((shard) => shard.url), table: "cut", shard: "id", ...quiet };
      const seen = new Set();
      for (let wanted = 1, step = wanted; step >= wanted - 1; wanted++) {
        step = 0;
        await write(ids(OLD), { ...direct, mode: "overwrite" });
        const proxied = await watched(
          direct.shards[index],
          (text, cut) => text.includes("COMMIT") && ++step === wanted && cut(),
        );
        const options = { ...direct, shards: direct.shards.with(index, proxied), mode: "append" };
        const error = await write(ids(NEW), options).then(
          () => undefined,
          (failure) => failure,
        );
        await recoverAll({ url: options.shards[0] });
        expect(await sortedNumbers(direct), `commit ${wanted}: ${error}`).toEqual(error ? OLD : [...OLD, ...NEW]);
        expect(await cluster.workingTables()).toEqual([]);
        seen.add(error?.code);
      }
      expect([...seen].sort()).toEqual(["CONNECTION_LOST", undefined]);
    },
  );
});

describe("two attempts at one task", () => {
  /** Runs the attempts of task 0 one after the other. `stopsAt` ends the first before a step on a shard. */
  async function attempts(table, hosts, stopsAt) {
    const data = ids(NEW);
    const options = { url, table, mode: "append", shard: true, autobalance: hosts[0] === undefined };
    const runTasks = async (request, { script }) => {
      const stop = (question) => (stopsAt?.(question) ? "die" : undefined);
      await steppedTask(data, request, { script, index: 0, host: hosts[0] }, stop).catch(() => undefined);
      const { result } = await steppedTask(data, request, { script, index: 0, host: hosts[1], isRetry: true });
      return [result];
    };
    return steppedWrite(data, options, undefined, runTasks);
  }

  test("count once, also if they ran beside different shards", async () => {
    expect((await attempts("twice", ["127.0.0.4", "127.0.0.2"])).result).toEqual({ action: "created", rows: 30 });
    expect((await cluster.onShards("SELECT count(*)::int4 FROM twice")).flat()).toEqual([0, 0, 30]);
  });

  test("count once if the first had recorded itself, and not committed", async () => {
    await attempts("recorded", [], (question) => question.id === "afterRecord");
    expect(await idsOf("recorded")).toEqual(NEW);
  });

  test("fail the write if the first had committed on some shards only", async () => {
    const { failure } = await attempts(
      "torn",
      [],
      (question) => question.id === "afterRecord" && question.endpoint !== shards[0].name,
    );
    expect(failure).toMatchObject({
      retryable: true,
      message: expect.stringMatching(/lack 20 of its rows.*Nothing was written/),
    });
    expect(await cluster.workingTables()).toEqual([]);
  });
});
