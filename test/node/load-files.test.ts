import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { describe, expect, test } from "vitest";

import { scratchFolder } from "./support/files.js";
import { encoded, loadFile } from "./support/load.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { failureOf, range } from "./support/rows.js";

const { clean, cases } = JSON.parse(readFileSync(new URL("../loads/files.json", import.meta.url), "utf8"));
const folder = scratchFolder();
const { url, sql } = await postgresDatabase();
await sql("SET timezone = 'UTC'");
const CHUNK_BYTES = 256 * 1024;
const path = join(folder, "data");

async function load(bytes, options = {}, definition = undefined) {
  await sql(`DROP TABLE IF EXISTS t; ${definition ? `CREATE TABLE t (${definition})` : ""}`);
  writeFileSync(path, bytes);
  return loadFile(path, { url, table: "t", mode: "append", numPartitions: 1, ...options });
}

async function loaded() {
  const [{ columns }] = await sql(`SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', '
    ORDER BY attnum) AS columns FROM pg_attribute WHERE attrelid = to_regclass('t') AND attnum > 0`);
  return { columns, rows: columns ? (await sql("SELECT t::text FROM t")).map(({ t }) => t) : [] };
}

test.each(cases)("$name", async ({ text, encoding, gzip, options, table, prints = [], expect: wanted }) => {
  const bytes = encoded(text, encoding);
  const loading = load(gzip ? gzipSync(bytes) : bytes, options, table);
  if (wanted.says) {
    const { message } = await failureOf(loading);
    for (const words of wanted.says) expect(message).toContain(words);
    expect((await loaded()).rows).toEqual([]);
    return;
  }
  const { mapping } = await loading;
  for (const words of prints) expect(mapping).toContain(words);
  expect(await loaded()).toEqual(wanted === "clean" ? clean : wanted);
});

describe("far into a file", () => {
  const lines = (line) => range(1, 40_000).map(line).join("\n");

  test.each([
    ["007", "text"],
    ["1.5", "numeric(18,1)"],
    ["N/A", "text"],
    ["9223372036854775808", "numeric(19,0)"],
  ])("%s changes the type of a column of integers, and no value", async (last, type) => {
    await load(`id,n\n${lines((n) => `${n},${n}`)}\n0,${last}\n`);
    expect((await loaded()).columns).toBe(`id bigint, n ${type}`);
    expect(await sql("SELECT n::text FROM t WHERE id = 0")).toEqual([{ n: last }]);
  });

  test("one date settles the order of all", async () => {
    await load(`id,day\n${lines((n) => `${n},03/04/2024`)}\n0,03/25/2024\n`);
    expect(await sql("SELECT min(day)::text FROM t")).toEqual([{ min: "2024-03-04" }]);
  });

  test("one accent shows the code page", async () => {
    await load(encoded(`id,name\n${lines((n) => `${n},plain`)}\n0,Zoë\n`, "windows-1252"));
    expect(await sql("SELECT name FROM t WHERE id = 0")).toEqual([{ name: "Zoë" }]);
  });

  test("a byte that is not UTF-8 makes a bad row of a file that is", async () => {
    const bytes = [`id,name\n${lines((n) => `${n},Zoë`)}\n0,`, [0xeb], "\n"].map((part) => Buffer.from(part));
    expect((await failureOf(load(Buffer.concat(bytes)))).message).toMatch(/line 40002: column "name" is not UTF-8/);
  });

  test("a quoted CRLF is exact wherever a chunk ends", async () => {
    const row = '2,"a\r\n""b""",é\r\n';
    for (let shift = 0; shift <= row.length + 1; shift++) {
      const start = "id,note,last\r\n1,,";
      await load(`${start}${"x".repeat(CHUNK_BYTES - start.length - 2 - shift)}\r\n${row}3,c,d\r\n`);
      expect(await sql("SELECT note, last FROM t WHERE id > 1")).toEqual([
        { note: 'a\r\n"b"', last: "é" },
        { note: "c", last: "d" },
      ]);
    }
  });
});

test("any text comes back as it was written", async () => {
  const random = seeded(8);
  const pieces = ['"', ",", ";", "\t", "\n", "\r", "\r\n", " ", "\\", "a", "é", "😀", "\ufeff", "1", "."];
  const value = () =>
    random.chance(0.1)
      ? null
      : range(1, random.below(6))
          .map(() => random.pick(pieces))
          .join("");
  const rows = range(1, 30_000).map((id) => ({ id: String(id), a: value(), b: value() }));
  const cell = (text) => (text === null ? "" : /^[a1é.]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
  await load(`id,a,b\n${rows.map((row) => `${Object.values(row).map(cell).join()}\n`).join("")}`);
  expect(await sql("SELECT * FROM t")).toEqual(rows);
  await load(rows.map((row) => JSON.stringify(row)).join("\n"));
  expect(await sql("SELECT * FROM t")).toEqual(rows);
});

test("damaged bytes give a table or a coded error, and never a trap", async () => {
  const random = seeded(88);
  for (let turn = 0; turn < 50; turn++) {
    const { text, encoding } = random.pick(cases);
    const bytes = encoded(text, encoding);
    for (let hits = 0; hits < 3; hits++) bytes[random.below(bytes.length)] = random.pick([0, 10, 34, 44, 92, 123, 255]);
    const outcome = await load(bytes).catch((error) => ({ text: error.message }));
    expect(outcome.text).toMatch(/^(Loaded|(FILE|VALUE|SCHEMA)_[A-Z]+:) /);
  }
});
