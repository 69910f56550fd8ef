import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { expect, test } from "vitest";

import { cli, startCli } from "./support/cli.js";
import { scratchFolder } from "./support/files.js";
import { loadFile } from "./support/load.js";
import { postgresDatabase } from "./support/postgres.js";
import { failureOf, sortedNumbers } from "./support/rows.js";

const folder = scratchFolder();
const { url, sql } = await postgresDatabase();
await sql(`CREATE TABLE source AS SELECT n::int8 + 9007199254740992 AS id, (n / 8.0)::numeric(30,10) AS part,
  CASE WHEN n % 3 > 0 THEN repeat('é,"', n % 4) END AS note, timestamptz '2024-01-31 10:00:00.000001Z' AS at,
  date '2024-01-31' + n AS day, n / 3::float8 AS third, int4send(n) AS bytes FROM generate_series(1, 20000) n`);
const differences = (table) =>
  sql(`(TABLE source EXCEPT ALL TABLE ${table}) UNION ALL (TABLE ${table} EXCEPT ALL TABLE source)`);

function fileOf(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

function piped(bytes, ...args) {
  const { child, result } = startCli(["load", "-", ...args]);
  child.stdin.end(bytes);
  return result;
}

test.each(["csv", "jsonl", "parquet", "arrow"])(
  "what read writes as %s loads back, gzipped from a pipe",
  async (format) => {
    const { bytes } = await cli("read", url, "source", "--format", format);
    await sql(`CREATE TABLE from_${format} (LIKE source)`);
    const { status, stdout, stderr } = await piped(gzipSync(bytes), url, `from_${format}`, "--mode", "append");
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr).toMatch(/^standard input: .*\n {2}id +int64 +-> id +bigint.*Loaded 20,000 rows/ms);
    expect(await differences(`from_${format}`)).toEqual([]);

    const cut = fileOf(
      `cut.${format}`,
      format.endsWith("v") || format === "jsonl" ? gzipSync(bytes).subarray(0, -900) : bytes.subarray(0, -900),
    );
    expect((await failureOf(loadFile(cut, { url, table: "cut" }))).code).toBe("FILE_INVALID");
    expect(await sql("SELECT to_regclass('cut') AS cut")).toEqual([{ cut: null }]);
  },
);

test("a bad row of a Parquet file is named by its number", async () => {
  const path = join(folder, "source.parquet");
  await cli("read", url, "SELECT n, repeat('x', n / 9000) AS note FROM generate_series(1, 18001) n", "--out", path);
  await sql("CREATE TABLE narrow (n int, note varchar(1))");
  const options = { url, table: "narrow", mode: "append" };
  expect((await failureOf(loadFile(path, options))).message).toMatch(/source.parquet, row 18000: column "note"/);
  const { rejects } = await loadFile(path, { ...options, maxRejects: 2, rejectFile: "rejects" });
  expect(rejects.map(({ row, values }) => [row, values])).toEqual([
    [18000, ["18000", "xx"]],
    [18001, ["18001", "xx"]],
  ]);
});

test("the reject file appears only when the load has succeeded", async () => {
  const path = fileOf("ragged.csv", "a,b\n1,2\n3\n4\n");
  const load = (most, file) =>
    cli("load", path, url, "ragged", "--max-rejects", most, "--reject-file", join(folder, file));
  expect((await load("1", "rejects.jsonl")).status).toBe(1);
  expect(readdirSync(folder).filter((name) => name.includes("rejects"))).toEqual([]);
  expect((await load("2", "ragged.csv")).stderr).toMatch(/^OPTION_INVALID: .*is a part of this load/);
  expect((await load("2", "missing/rejects.jsonl")).stderr).toMatch(/^OUTPUT_FAILED/);
  expect((await load("2", "rejects.jsonl")).stderr).toContain("Rejected 2 of the 3");
  const [first] = readFileSync(join(folder, "rejects.jsonl"), "utf8").split("\n");
  expect(JSON.parse(first)).toMatchObject({ file: path, line: 3, column: "b", values: ["3"] });
});

test("no output replaces a file of the job's SQLite databases, under any name", async () => {
  const path = fileOf("keys.csv", "id\n1\n2\n3\n4\n");
  const shards = ["a.db?busy_timeout=9", "b.db"].map((name) => `sqlite:${join(folder, name)}`);
  const listed = [shards[0], "t", "-o", `shards=${shards.join(" ")}`];
  const load = (...more) => cli("load", path, ...listed, "-o", "shard=id", "--mode", "append", ...more);
  const rejectingTo = async (name) => (await load("--max-rejects", "1", "--reject-file", join(folder, name))).stderr;
  const refusal = /^OPTION_INVALID: .*is a part of this load/;
  expect(await rejectingTo("b.db"), "before it exists").toMatch(refusal);
  await load();
  symlinkSync(join(folder, "b.db"), join(folder, "link"));
  for (const name of ["a.db", "link", "b.db-wal"]) expect(await rejectingTo(name), name).toMatch(refusal);
  const reading = await cli("read", ...listed, "--format", "csv", "--out", join(folder, "b.db-journal"));
  expect(reading.stderr).toMatch(/^USAGE: .*is the database that is being read/);
  expect(await sortedNumbers({ shards, table: "t" })).toEqual([1, 2, 3, 4]);
});

test("nor one of a database that is named by a link, even before it is made", async () => {
  const path = fileOf("linked.csv", "id\n1\n");
  symlinkSync("real.db", join(folder, "alias.db"));
  const alias = [`sqlite:${join(folder, "alias.db")}`, "t"];
  const rejecting = await cli("load", path, ...alias, "--max-rejects", "1", "--reject-file", join(folder, "real.db"));
  expect(rejecting.stderr).toMatch(/^OPTION_INVALID: .*is a part of this load/);
  await cli("load", path, ...alias);
  const reading = await cli("read", ...alias, "--format", "csv", "--out", join(folder, "real.db-wal"));
  expect(reading.stderr).toMatch(/^USAGE: .*is the database that is being read/);
});

test("text goes into an array in the database's own form, and a JSON list is refused", async () => {
  await sql("CREATE TABLE lists (v integer[])");
  const load = (name, text) => cli("load", fileOf(name, text), url, "lists", "--mode", "append");
  expect((await load("list.jsonl", '{"v": [1, null]}\n')).stderr).toMatch(/array literal.*[^.]\. Mend the value/);
  await load("array.jsonl", '{"v": "{1,NULL}"}\n');
  expect(await sql("SELECT v FROM lists")).toEqual([{ v: [1, null] }]);
});

test("rejects that cannot be stored are printed, and the message says that the rows are in", async () => {
  const flags = ["--max-rejects", "1", "--reject-file", "/dev/full"];
  const { stderr } = await cli("load", fileOf("full.csv", "a,b\n1,2\n3\n"), url, "no_room", ...flags);
  expect(stderr).toMatch(/"values":\["3"\].*OUTPUT_FAILED.*do not load them again/s);
});

test("a dry run shows the plan and changes nothing", async () => {
  const { stdout } = await cli("load", fileOf("dry.tsv", "a\tb\n1\tx\n"), url, "dry", "--dry-run");
  expect(stdout).toMatch(/separated by tabs.*CREATE TABLE/s);
  expect(await sql("SELECT to_regclass('dry') AS dry")).toEqual([{ dry: null }]);
});

test.each([
  ["missing.csv", "fresh", [], 1, /^FILE_NOT_FOUND: .*missing.csv/],
  ["", "fresh", [], 1, /^FILE_INVALID: .* is a folder/],
  ["missing.csv", "source", [], 1, /^TABLE_EXISTS/],
  ["missing.csv", "fresh", ["--max-rejects", "3"], 2, /^OPTION_MISSING: .*rejectFile/],
  ["missing.csv", "fresh", ["-o", "delimeter=;"], 2, /^OPTION_UNKNOWN: .*delimiter/],
])("loading %j into %s with %j is refused", async (name, table, flags, status, message) => {
  expect(await cli("load", join(folder, name), url, table, ...flags)).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});
