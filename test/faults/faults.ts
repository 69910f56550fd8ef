import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";

import { plan } from "shardwise";

import { checkNoConnection, checkRows, endingOf, recoverAll } from "./checks.js";
import { WRITE_KINDS, writeOf } from "./writes.js";

const READ_OR_WRITE = ["read", "read", ...WRITE_KINDS];
const anyPoint = (trial, extent) => trial.randomPoint(extent, trial.random.pick(["bytes", "steps", "steps"]));
const hasServer = (site) => site.servers.length > 0;

async function restartOne({ site, random }) {
  const server = random.pick(site.servers);
  await server.halt();
  await server.resume();
}

async function runSlowly(trial) {
  const [reply] = await trial.client.run([{ ...trial.call, pause: 20 + trial.random.below(100) }]);
  assert.equal(reply.error, undefined);
  return trial.check(reply);
}

/** Spark's retries must finish the work, unless a task was between its commits on two shards. */
async function runLosingExecutor(trial, extent) {
  const ending = await trial.runStruck(trial.randomPoint(extent, "bytes"), () => trial.client.killExecutors());
  const isExcused = ending === "CONNECTION_LOST" && trial.write && trial.site.urls.length > 1;
  if (ending && !isExcused) assert.equal(ending, "done");
  return ending;
}

/** The table must be as if the writes that succeeded had run one after the other. */
async function runBesideRival({ client, site, work, old, write, random }, extent) {
  const rivalWork = work === "create" ? work : random.pick(WRITE_KINDS.filter((kind) => kind !== "create"));
  const writes = [write, writeOf(rivalWork, site, 2)];
  const wait = random.pick([0, random.below(extent.milliseconds)]);
  const replies = await client.run([write.call, { ...writes[1].call, wait }]);
  const endings = replies.map(endingOf);
  await checkNoConnection(site);

  const when = `Beside ${rivalWork}, after ${JSON.stringify(replies.map((reply) => reply.error ?? "done"))}`;
  assert.ok(endings.includes("done") && !endings.includes("WRITE_UNFINISHED"), when);
  const succeeded = writes.filter((_, at) => endings[at] === "done");
  const inTurn = (order) => order.reduce((rows, each) => each.applyTo(rows), old);
  checkRows(await site.rows(), [inTurn(succeeded), inTurn(succeeded.toReversed())], when);
  assert.deepEqual(await recoverAll(site), [], when);
  return endings.sort().join(" and ");
}

/** Each update changes all rows of a database, and on PostgreSQL moves them to other pages. */
async function runUnderUpdates({ client, site, old, call }) {
  const isFile = !hasServer(site);
  let isReading = true;
  if (isFile) await site.onEach((admin) => admin.execute("PRAGMA journal_mode = WAL"));
  const updating = site.onEach(async (admin) => {
    for (; isReading; await delay(10)) await admin.execute("UPDATE t SET version = version + 1");
  });
  const [reply] = await client.run([{ ...call, pause: 20 }]).finally(() => (isReading = false));
  await updating;
  if (isFile) await site.onEach((admin) => admin.execute("PRAGMA journal_mode = DELETE"));
  await checkNoConnection(site);

  assert.equal(reply.error, undefined);
  const unchanged = reply.rows.map((row) => ({ ...row, version: 0 }));
  checkRows(unchanged, [old], "In the read");
  const versionsIn = (rows) => rows.map((row) => row.version);
  assert.ok(
    Math.max(...versionsIn(await site.rows())) > Math.min(...versionsIn(reply.rows)),
    "No update came during the read.",
  );
  assert.ok((await plan(call.options)).partitions.length > 1, "The read is not parallel.");
  if (!site.sharesSnapshot) return "done";
  const versions = new Map(reply.rows.map((row) => [row.id, row.version]));
  for (const rows of await site.onEach((admin) => admin.rows("SELECT id FROM t"))) {
    assert.equal(
      new Set(rows.map((row) => versions.get(Number(row.id)))).size,
      1,
      "A server was read at two instants.",
    );
  }
  return "done";
}

/** `run` gives how the work ended, or nothing if it ended before the fault came. */
export const FAULTS = [
  {
    name: "a connection cut",
    works: READ_OR_WRITE,
    suits: hasServer,
    run: (trial, extent) => trial.runStruck(anyPoint(trial, extent), (cut) => cut()),
  },
  {
    name: "a server restarted",
    works: READ_OR_WRITE,
    suits: hasServer,
    run: (trial, extent) => trial.runStruck(anyPoint(trial, extent), () => restartOne(trial)),
  },
  { name: "two jobs on one table", works: WRITE_KINDS, run: runBesideRival },
  { name: "a slow consumer or source", works: READ_OR_WRITE, run: runSlowly },
  { name: "rows updated throughout", works: ["read"], run: runUnderUpdates },
  {
    name: "an executor lost",
    works: READ_OR_WRITE,
    hosts: ["spark"],
    run: runLosingExecutor,
  },
  {
    name: "a client killed",
    works: WRITE_KINDS,
    run: (trial, extent) => trial.runStruck(trial.randomPoint(extent, "steps"), () => trial.client.kill()),
  },
];
