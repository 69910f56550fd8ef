import { join } from "node:path";

import { read, write } from "shardwise";
import { expect, test } from "vitest";

import { startCli } from "./support/cli.js";
import { scratchFolder } from "./support/files.js";
import { postgresDatabase } from "./support/postgres.js";

const database = await postgresDatabase();
const { url } = database;
await database.sql("CREATE TABLE logged AS SELECT generate_series(1, 9) AS id");

function listener() {
  const lines = [];
  return { lines, onLog: (level, message) => lines.push(`${level} ${message}`) };
}

test("a read logs its plan at info, and its statements at debug, without secrets", async () => {
  const { lines, onLog } = listener();
  const scan = read({ url, table: "logged", sessionInitStatement: "SET app.key = 'm4rker'", onLog });
  await scan.toTable();
  const plan = await scan.plan();
  expect(lines.filter((line) => line.startsWith("info"))).toEqual([`info ${plan}`]);
  expect(lines.at(-1)).toMatch(/^debug postgresql:.*: COPY /);
  expect(lines.at(-1)).toContain(plan.partitions[0].sql);
  expect(lines.join()).not.toMatch(/m4rker|test-server-password/);
});

test.each([url, `sqlite:${join(scratchFolder(), "logged.db")}`])("so does a write (%#)", async (target) => {
  const { lines, onLog } = listener();
  await write(read({ url, table: "logged" }), { url: target, table: "copied", onLog });
  expect(lines.filter((line) => line.startsWith("info"))).toEqual([expect.stringMatching(/^info Write to copied/)]);
  expect(lines).toContainEqual(expect.stringMatching(/^debug .* -- 9 rows$/));
});

test("NODE_DEBUG prints the same on standard error", async () => {
  const env = { ...process.env, NODE_DEBUG: "shardwise" };
  const { stdout, stderr } = await startCli(["read", url, "logged", "--format", "csv"], { env }).result;
  expect(stdout.trim().split("\n")).toHaveLength(10);
  expect(stderr).toMatch(/SHARDWISE \d+: info: Read logged[^]*SHARDWISE \d+: debug: .*COPY/);
});
