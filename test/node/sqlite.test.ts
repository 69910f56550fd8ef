import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { DatabaseSync } from "@photostructure/sqlite";
import { plan, read } from "shardwise";
import { expect, test } from "vitest";

import { numbers, scratchFolder, sqliteFile } from "./support/files.js";
import { failureOf, range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const folder = scratchFolder();
let files = 0;

function fileWith(sql) {
  return sqliteFile(folder, `${files++}.db`, sql);
}

function columnOf(type, values, pragma = "") {
  const rows = values.map((value) => `INSERT INTO t VALUES (${value});`).join("");
  return { url: fileWith(`${pragma}; CREATE TABLE t (v ${type}); ${rows}`), table: "t" };
}

// prettier-ignore
test.each([
  ["INTEGER", ["-9223372036854775808", "NULL"], "int64", ["-9223372036854775808", null]],
  ["BOOLEAN", ["1", "0"], "boolean", ["true", "false"]],
  ["FLOAT", ["0.1", "9e999"], "float64", ["0.1", "Infinity"]],
  ["DECIMAL(10,2)", ["1.1", "-3", "0.07"], "decimal(10,2)", ["1.10", "-3.00", "0.07"]],
  ["NUMERIC", ["NULL", "1", "2.5"], "decimal(38,18)", [null, `1.${"0".repeat(18)}`, `2.5${"0".repeat(17)}`]],
  ["TEXT", ["''", "'a' || char(0) || 'é'", "x'6869'"], "text", ["", "a\0é", "hi"]],
  ["TEXT", [], "text", []],
  ["BLOB", ["x''", "x'00ff'", "'a' || char(0)"], "binary", ["\\x", "\\x00ff", "\\x6100"]],
  ["DATE", ["'2024-02-29'"], "date", ["2024-02-29"]],
  ["TIME", ["'01:02:03.000004'"], "time", ["01:02:03.000004"]],
  ["DATETIME", ["'2021-03-28 02:30:00.000123'", "'2020-01-01T10:00'"], "timestamp", ["2021-03-28T02:30:00.000123", "2020-01-01T10:00:00"]],
  ["TIMESTAMPTZ", ["'2020-01-01 09:00:00+09:00'"], "timestamptz", ["2020-01-01T00:00:00Z"]],
  ["", ["NULL", "1", "2.5"], "float64", [null, "1", "2.5"]],
  ["", ["1", "'one'"], "text", ["1", "one"]],
])("the column type %j holding %j is read as %s", async (declared, values, type, expected) => {
  const options = columnOf(declared, values);
  expect((await plan(options)).schema[0].type).toBe(type);
  expect(await readColumn(options)).toEqual(expected);
  expect(await readColumn({ url: options.url, query: "SELECT v FROM t" })).toEqual(expected);
});

test.each([
  ["INTEGER", "'many'", "many"],
  ["INTEGER", "1.5", "1.5"],
  ["BOOLEAN", "2", "2"],
  ["DECIMAL(3,1)", "100", "100"],
  ["DATE", "'2021-02-29'", "2021-02-29"],
  ["DATETIME", "1700000000", "1700000000"],
])("a %s column holding %s is an error with two ways out", async (declared, value, asText) => {
  const options = columnOf(declared, [value]);
  expect((await failureOf(readRows(options))).message).toMatch(/^VALUE_UNREPRESENTABLE: column "v"/);
  expect(await readColumn({ ...options, unrepresentable: "null" })).toEqual([null]);
  expect(await readColumn({ ...options, customSchema: "v STRING" })).toEqual([asText]);
});

test("a blob in a text column that is not UTF-8 is named in an error", async () => {
  await expect(readRows(columnOf("TEXT", ["x'ff'"]))).rejects.toThrow(/column "v".*not UTF-8/);
});

test("a UTF-16 database gives its text, and never bytes in its place", async () => {
  const utf16 = "PRAGMA encoding = 'UTF-16le'";
  expect(await readColumn(columnOf("TEXT", ["'é😀'"], utf16))).toEqual(["é😀"]);
  await expect(readRows(columnOf("TEXT", ["'a' || char(0)"], utf16))).rejects.toThrow("VALUE_UNREPRESENTABLE");
});

test.each([
  ["DECIMAL(5,2)", "0.1 + 0.2", "0.30", /rounded/],
  ["TEXT", "CAST(x'61ff' AS TEXT)", "a\ufffd", /not valid Unicode/],
  ["DATETIME", "'2020-01-01 09:00:00+09:00'", "2020-01-01T00:00:00", /UTC/],
])("a %s column holding %s is read with a warning", async (declared, value, expected, warning) => {
  const warnings = [];
  expect(await readColumn({ ...columnOf(declared, [value]), onWarning: (text) => warnings.push(text) })).toEqual([
    expected,
  ]);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test("a large table is split by rowid with no options", async () => {
  const options = { url: fileWith(`CREATE TABLE t AS SELECT n + 0 AS id FROM ${numbers(150_000)}`), table: "t" };
  expect((await plan(options)).endpoints[0].split).toBe("rowid");
  expect(await sortedNumbers(options)).toEqual(range(1, 150_000));
});

test("a table without a rowid is split on its key", async () => {
  const url = fileWith(
    `CREATE TABLE t (n INT, k TEXT PRIMARY KEY) WITHOUT ROWID; INSERT INTO t SELECT n, hex(n) FROM ${numbers(500)}`,
  );
  expect((await plan({ url, table: "t", numPartitions: 5 })).partitions).toHaveLength(5);
  expect(await sortedNumbers({ url, table: "t", numPartitions: 5 })).toEqual(range(1, 500));
});

test("a list of shards is read whole", async () => {
  const shard = (name, offset) =>
    sqliteFile(folder, name, `CREATE TABLE t (id INT); INSERT INTO t SELECT n + ${offset} FROM ${numbers(100)}`);
  const shards = [shard("first shard.db", 0), shard("second.db", 100), shard("third.db", 200)];
  expect(await sortedNumbers({ shards, table: "t" })).toEqual(range(1, 300));
  expect(await sortedNumbers({ shards, table: "t", numPartitions: 10 })).toEqual(range(1, 300));
});

test("rows that another process has only in its write-ahead log are read", async () => {
  const writer = new DatabaseSync(join(folder, "live.db"));
  writer.exec(
    "PRAGMA journal_mode = WAL; CREATE TABLE t (id INT); INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2)",
  );
  expect(await readColumn({ url: `sqlite:${folder}/live.db`, table: "t" })).toEqual(["1"]);
  writer.close();
});

test("an abandoned read lets go of the file", async () => {
  const url = fileWith(`CREATE TABLE t (id INT); INSERT INTO t SELECT n FROM ${numbers(200_000)}`);
  const before = readdirSync(folder);
  for await (const _batch of read({ url, table: "t", batchBytes: 100 })) break;
  expect(() => sqliteFile("", url.slice("sqlite:".length), "DELETE FROM t")).not.toThrow();
  expect(readdirSync(folder)).toEqual(before);
});

test("a missing file is not created, and another kind of file is refused", async () => {
  writeFileSync(join(folder, "notes.txt"), "These are not the bytes of a database. ".repeat(20));
  for (const name of ["missing.db", "notes.txt"]) {
    expect((await failureOf(plan({ url: `sqlite:${folder}/${name}`, table: "t" }))).code).toBe("DATABASE_NOT_FOUND");
  }
  expect(existsSync(join(folder, "missing.db"))).toBe(false);
});
