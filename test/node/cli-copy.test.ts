import { existsSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "vitest";

import { cli, startCli } from "./support/cli.js";
import { scratchFolder } from "./support/files.js";
import { postgresDatabase } from "./support/postgres.js";

const folder = scratchFolder();
const db = await postgresDatabase();
await db.sql(`CREATE TABLE orders AS
  SELECT id, (id / 4.0)::numeric(9,2) AS total, DATE '2020-01-01' + id AS day FROM generate_series(1, 100) id`);

test("copy moves a table to another kind of database, and back", async () => {
  const file = `sqlite:${join(folder, "new.db")}`;
  const there = await cli("copy", db.url, "orders", file, "orders", "--where", "id > 90");
  expect(there).toMatchObject({ status: 0, stdout: "", stderr: "Created orders with 10 rows.\n" });
  expect(await cli("copy", file, "orders", db.url, "orders")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^TABLE_EXISTS/),
  });
  const back = await cli("copy", file, "orders", db.url, "back", "--mode", "append", "-o", "upsert=id");
  expect(back.status).toBe(0);
  expect(await db.sql("SELECT count(*) FROM back JOIN orders USING (id, total, day)")).toEqual([{ count: "10" }]);
});

test("a dry run shows the steps without a secret, and creates nothing", async () => {
  const path = join(folder, "never.db");
  expect((await cli("copy", db.url, "orders", `sqlite:${path}`, "t", "--dry-run")).stdout).toContain("CREATE TABLE");
  const { stdout } = await cli("copy", db.url, "orders", db.url, "orders", "--mode", "overwrite", "--dry-run");
  expect(stdout).toMatch(/whole or not at all.*To load.*FORMAT binary.*To commit.*TRUNCATE.*To abort/s);
  expect([stdout.includes(new URL(db.url).password), existsSync(path)]).toEqual([false, false]);
});

test.each([
  "--order-by id -o num_partitions=4",
  "-o orderBy=id -o numPartitions=4",
  "-o numPartitions=4 -O NUM_PARTITIONS=1",
])("one connection writes the rows, in their order, with %s", async (flags) => {
  const source = "SELECT id FROM generate_series(1, 50000) id";
  const small = ["-o", "batchBytes=1024"];
  expect((await cli("copy", db.url, source, db.url, "ordered", ...small, ...flags.split(" "))).status).toBe(0);
  const placed = "SELECT id, row_number() OVER (ORDER BY ctid) AS place FROM ordered";
  expect(await db.sql(`SELECT count(*) FROM (${placed}) p WHERE id = place`)).toEqual([{ count: "50000" }]);
  await db.sql("DROP TABLE ordered");
});

test("a wrong call has the status 2", async () => {
  for (const flags of [
    ["--mode", "merge"],
    ["--mode", "append", "-o", "mode=ignore"],
    ["-O", "atomic=maybe"],
  ]) {
    expect((await cli("copy", db.url, "orders", db.url, "t", ...flags)).status).toBe(2);
  }
});

test("an interrupted copy removes its working tables", async () => {
  const workingTables = () => db.sql("SELECT 1 FROM pg_tables WHERE tablename LIKE 'shardwise%'");
  const { child, result } = startCli(["copy", db.url, "SELECT pg_sleep(60)::text AS v", db.url, "slow"]);
  await expect.poll(workingTables, { timeout: 10_000 }).toHaveLength(2);
  child.kill("SIGINT");
  await result;
  expect([child.signalCode, await workingTables()]).toEqual(["SIGINT", []]);
  await db.expectNoSessions();
});
