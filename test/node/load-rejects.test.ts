import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { describe, expect, test } from "vitest";

import { scratchFolder, sqliteFile } from "./support/files.js";
import { loadFile } from "./support/load.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { failureOf, range, sortedNumbers } from "./support/rows.js";

const folder = scratchFolder();
const postgres = await postgresDatabase();
const mariadb = await mariadbDatabase();
const sqlite = { sql: (text) => sqliteFile(folder, "rejects.db", text), url: `sqlite:${join(folder, "rejects.db")}` };
const databases = Object.entries({ postgres, mariadb, sqlite }).filter(([, { url }]) => url !== "");
const TEN_ROWS = "id,n\n1,1\n2,2,2\n3,3\n4\n5,5\n6,-6\n7,7\n8,8\n9,9\n10,10\n";

function fileOf(text) {
  writeFileSync(join(folder, "rows.csv"), text);
  return join(folder, "rows.csv");
}

const tolerating = (maxRejects) => ({ maxRejects, rejectFile: "rejects.jsonl" });

describe.each(databases)("%s", (_name, { url, sql }) => {
  const ids = () => sortedNumbers({ url, table: "t", columns: ["id"] });

  async function load(text, options) {
    await sql(`DROP TABLE IF EXISTS t;
CREATE TABLE t (id integer PRIMARY KEY, n integer NOT NULL CHECK (n > 0));
INSERT INTO t VALUES (0, 1)`);
    return loadFile(fileOf(text), { url, table: "t", mode: "append", ...options });
  }

  test("a long row, a short one and one that breaks a constraint are rejected", async () => {
    const { text, rejects } = await load(TEN_ROWS, tolerating(3));
    expect(text).toMatch(/^Loaded 7 rows .* Rejected 3 of the 10/);
    expect(rejects.map(({ line, code, values }) => [line, code, values])).toEqual([
      [3, "FILE_INVALID", ["2", "2", "2"]],
      [5, "FILE_INVALID", ["4"]],
      [7, "CONSTRAINT_VIOLATED", ["6", "-6"]],
    ]);
    expect(await ids()).toEqual([0, 1, 3, 5, 7, 8, 9, 10]);
  });

  test.each([
    [1, "line 3"],
    [2, "line 7"],
  ])("with room for only %i of them, nothing is written", async (most, place) => {
    const { message } = await failureOf(load(TEN_ROWS, { ...tolerating(most), mode: "overwrite" }));
    expect(message).toMatch(new RegExp(`^LIMIT_EXCEEDED: .*rows.csv, ${place}: .*maxRejects.*Nothing was written`));
    expect(await ids()).toEqual([0]);
  });

  test("by default the row that breaks a constraint is named", async () => {
    const { message } = await failureOf(load("id,n\n1,1\n\n2,\n3,3\n"));
    expect(message).toMatch(/^CONSTRAINT_VIOLATED: .*rows.csv, line 4: column "n" of t/);
    expect(await ids()).toEqual([0]);
  });

  test.each([{ mode: "overwrite" }, { upsert: true }])("rows are rejected with %j too", async (options) => {
    const { rejects } = await load("id,n\n0,5\n1,-1\n2,2\n", { ...tolerating(1), ...options });
    expect(rejects.map(({ line }) => line)).toEqual([3]);
    expect(await sortedNumbers({ url, table: "t", columns: ["n"] })).toEqual([2, 5]);
  });

  test("loaded and rejected add up to what was read, and the later of two keys is the bad one", async () => {
    const random = seeded(4);
    const faults = [(id) => `${id},x`, (id) => `${id},0`, (id) => `${id}`, (id) => `${id},1e30`, () => "1,1"];
    const bad = new Set(range(2, 50_000).filter(() => random.chance(0.001)));
    const lines = range(1, 50_000).map((id) => (bad.has(id) ? random.pick(faults)(id) : `${id},1`));
    const { rejects } = await load(`id,n\n${lines.join("\n")}`, { ...tolerating(100), batchBytes: 50_000 });
    expect(rejects.map(({ line }) => line - 1)).toEqual([...bad]);
    expect(await ids()).toEqual(range(0, 50_000).filter((id) => !bad.has(id)));
  });
});

test("on a list of shards, rows that do not fit are rejected and the rest are routed", async () => {
  const shards = ["a.db", "b.db"].map((name) => `sqlite:${join(folder, name)}`).join(" ");
  const { text } = await loadFile(fileOf(TEN_ROWS), { shards, table: "t", shard: "id", ...tolerating(2) });
  expect(text).toMatch(/^Loaded 8 rows/);
  expect(await sortedNumbers({ shards, table: "t" })).toEqual([1, 3, 5, 6, 7, 8, 9, 10]);
});

test("a line that is not JSON is kept as it was", async () => {
  const path = fileOf('{"a": 1}\n{"a": é\n[2]\n{"a": 4}');
  const { text, rejects } = await loadFile(path, { url: postgres.url, table: "objects", ...tolerating(2) });
  expect(text).toMatch(/^Loaded 2 rows/);
  expect(rejects.map(({ line, values }) => [line, values])).toEqual([
    [2, '{"a": é'],
    [3, "[2]"],
  ]);
});
