import { join } from "node:path";

import { plan, write } from "shardwise";
import { describe, expect, test } from "vitest";

import { adminConnection } from "./support/admin.js";
import { arrowTable } from "./support/arrow.js";
import { scratchFolder } from "./support/files.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { describeUnlessMissing, missingForMariadb, missingForOdbc, odbcUrl } from "./support/optional.js";
import { postgresDatabase } from "./support/postgres.js";
import { failureOf, range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const folder = scratchFolder();
const three = (make) => Promise.all(range(0, 2).map(make));
const postgres = await three(async () => (await postgresDatabase()).url);
const mariadb = await three(async () => (await mariadbDatabase()).url);
const sqlite = await three((index) => `sqlite:${join(folder, `${index}.db`)}`);

const notes = (ids, note = "new") =>
  arrowTable(
    { id: "int32", note: "text" },
    ids.map((id) => [id, note]),
  );
const quietly = (data, options) => write(data, { onWarning: () => undefined, ...options });
const refusal = async (data, options) => (await failureOf(quietly(data, options))).message;

async function run(url, ...statements) {
  const admin = await adminConnection(url);
  for (const sql of statements) await admin.execute(sql);
  await admin.close();
}

/** docs/sharding.md has the same table. Stored rows depend on these, so they never change. */
const VECTORS = [
  [["int32"], ["42"], 3159925814],
  [["int64"], ["-9007199254740993"], 840256274],
  [["decimal(9,2)"], ["42.00"], 3159925814],
  [["decimal(9,2)"], ["-0.50"], 2789769750],
  [["float64"], ["0.1"], 4292301820],
  [["float64"], ["1e21"], 731389075],
  [["boolean"], ["true"], 2484513939],
  [["text"], ["Zürich, Über  "], 3157721187],
  [["binary"], ["41ff20"], 2346981394],
  [["date"], ["2024-02-29"], 488868686],
  [["timestamp"], ["1969-12-31 23:59:59.5"], 1593788679],
  [["int32"], [null], 0],
  [["text", "int32", "int64"], ["a", null, "7"], 2911664470],
];

const DATABASES = [
  ["PostgreSQL", "", postgres],
  ["SQLite", "", sqlite],
  ["MariaDB", missingForMariadb(), mariadb],
];

for (const [title, missing, shards] of DATABASES) {
  const idsByShard = (table) => Promise.all(shards.map((url) => sortedNumbers({ url, table })));

  describeUnlessMissing(missing, title, () => {
    test("each key of the test vectors lands on its shard", async () => {
      for (const [index, [types, values, hash]] of VECTORS.entries()) {
        const columns = Object.fromEntries(types.map((type, place) => [`k${place}`, type]));
        const table = `vector${index}`;
        await quietly(arrowTable(columns, [values]), { shards, table, shard: Object.keys(columns) });
        const counts = await Promise.all(shards.map(async (url) => (await readRows({ url, table })).length));
        expect(counts.indexOf(1), JSON.stringify(values)).toBe(hash % 3);
      }
    });

    test("a table remembers its key and the places of its shards", async () => {
      const table = "remembered";
      expect(await quietly(notes(range(1, 30), "old"), { shards, table, shard: "id" })).toEqual({
        action: "created",
        rows: 30,
      });
      const placed = await idsByShard(table);
      const shuffled = { shards: shards.toReversed(), table };
      await quietly(notes(range(1, 30)), { ...shuffled, mode: "append", upsert: "id" });
      expect(await idsByShard(table)).toEqual(placed);
      expect(new Set(await readColumn({ shards, table, columns: ["note"] }))).toEqual(new Set(["new"]));

      for (const [truncate, action] of [
        [true, "refilled"],
        [false, "replaced"],
      ]) {
        expect(await quietly(notes(range(1, 30)), { ...shuffled, mode: "overwrite", truncate })).toEqual({
          action,
          rows: 30,
        });
        expect(await idsByShard(table)).toEqual(placed);
      }
      const wider = arrowTable(
        { id: "decimal(30,2)", note: "text" },
        range(1, 30).map((id) => [id, "wide"]),
      );
      await quietly(wider, { shards, table, mode: "append", upsert: "id", evolve: true });
      expect(await idsByShard(table)).toEqual(placed);
      expect(await refusal(notes([1]), { shards: shards.slice(1), table, mode: "append" })).toMatch(
        /^SHARDS_DIFFER: .*one of 3 shards/,
      );
    });

    test("a list that is not the table's own is noticed, in a read and in a write to one shard", async () => {
      const table = "regrouped";
      const fewer = shards.slice(0, 2);
      await quietly(notes(range(1, 30)), { shards, table, shard: "id" });
      expect((await plan({ shards, table })).warnings).toEqual([]);
      expect((await plan({ shards: fewer, table })).warnings.join()).toContain("3 shards, and shards leaves out 1");
      expect(await refusal(notes([1]), { url: shards[0], table, mode: "append" })).toMatch(
        /^SHARDS_DIFFER: .*one of 3 shards.*List them all/,
      );
      await quietly(notes(range(1, 30)), { shards: fewer, table, shard: "id", mode: "overwrite" });
      expect((await failureOf(plan({ shards, table }))).message).toMatch(/^SHARDS_DIFFER: .*could be repeated/);
    });

    test("a query that each shard answers by itself is a warning", async () => {
      await quietly(notes(range(1, 9)), { shards, table: "counted" });
      const warningsOf = async (query) => (await plan({ shards, query })).warnings.join();
      expect(await warningsOf("SELECT count(*) FROM counted")).toContain("each see one shard only");
      expect(await warningsOf("SELECT id FROM counted WHERE id > 1")).toBe("");
    });

    test("without a key, rows are spread evenly", async () => {
      for (const atomic of [true, false])
        await quietly(notes(range(1, 30)), { shards, table: "even", mode: "append", atomic });
      expect((await idsByShard("even")).map((ids) => ids.length)).toEqual([20, 20, 20]);
    });

    test("a row that one shard refuses leaves all as they were", async () => {
      for (const url of shards) {
        await run(
          url,
          "CREATE TABLE parents (id INT PRIMARY KEY)",
          "INSERT INTO parents VALUES (1), (2), (3), (4), (5), (6)",
        );
        await run(url, "CREATE TABLE strict (id INT, note TEXT, FOREIGN KEY (id) REFERENCES parents (id))");
      }
      const options = { shards, table: "strict", shard: "id" };
      await quietly(notes(range(1, 3)), { ...options, mode: "append" });
      for (const mode of ["append", "overwrite"]) {
        expect(await refusal(notes(range(4, 7)), { ...options, mode, truncate: true })).toMatch(
          /^CONSTRAINT_VIOLATED: .*Nothing was written/,
        );
        expect(await sortedNumbers(options)).toEqual(range(1, 3));
      }
    });

    test("shards that differ, and one that is listed twice, are refused by name", async () => {
      for (const [index, url] of shards.entries())
        await run(url, `CREATE TABLE uneven (id INT${index === 2 ? ", note TEXT" : ""})`);
      const name = shards[2].split("/").at(-1);
      const options = { shards, table: "uneven", mode: "append" };
      expect(await refusal(notes([1]), options)).toMatch(
        new RegExp(`^SHARDS_DIFFER: column "note" is missing .* is text in uneven on .*${name}`),
      );
      await run(shards[2], "DROP TABLE uneven");
      expect(await refusal(notes([1]), options)).toMatch(
        new RegExp(`^SHARDS_DIFFER: uneven is on .* and not on .*${name}`),
      );
      const alias = title === "SQLite" ? shards[2].replace("/2.db", "/./2.db") : `${shards[2]}?connectTimeout=9000`;
      expect(await refusal(notes([1]), { ...options, shards: [...shards, alias] })).toMatch(
        new RegExp(`^OPTION_INVALID: .*${name}.* the same database`),
      );
    });
  });
}

describe("PostgreSQL's own types", () => {
  test("a uuid is placed by its text, and a padded text as it is without the padding", async () => {
    const keys = range(10, 39).map((n) => [`${n}EEBC99-9c0b-4ef8-bb6d-6bb9bd380a11`, `Key ${n}`]);
    const data = arrowTable({ a: "text", b: "text" }, keys);
    for (const url of postgres) await run(url, "CREATE TABLE typed (a uuid, b char(9))");
    await quietly(data, { shards: postgres, table: "typed", shard: "a,b", mode: "append" });
    await quietly(data, { shards: sqlite, table: "typed", shard: "a,b" });
    const placed = (shards) =>
      Promise.all(shards.map(async (url) => (await readColumn({ url, table: "typed" })).map((key) => key.slice(0, 2))));
    expect(await placed(postgres)).toEqual(await placed(sqlite));
  });
});

test("many shards are likened to the first, and one that differs is still described", async () => {
  const [url] = postgres;
  const shards = range(1, 10).map((n) => `${url}?currentSchema=many${n}`);
  for (const n of range(1, 10)) {
    const columns = n === 7 ? "note text, id int" : "id int, note text";
    await run(url, `CREATE SCHEMA many${n} CREATE TABLE t (${columns})`, `INSERT INTO many${n}.t (id) VALUES (${n})`);
  }
  expect(await sortedNumbers({ shards, table: "t", where: "id > 1" })).toEqual(range(2, 10));
  await run(url, "ALTER TABLE many9.t ALTER id TYPE text");
  expect((await failureOf(plan({ shards, table: "t" }))).message).toMatch(/^SHARDS_DIFFER: column "id" .*many9/);
});

describeUnlessMissing(missingForOdbc("sqlite"), "a generic database", () => {
  test("is told its key with each write", async () => {
    const shards = range(0, 1).map((index) => odbcUrl(`sqlite:${join(folder, `odbc${index}.db`)}`));
    const options = { shards, table: "t", shard: "id" };
    await quietly(notes(range(1, 9), "old"), options);
    await quietly(notes(range(1, 6), "old"), { ...options, mode: "overwrite" });
    await quietly(notes(range(4, 12)), { ...options, mode: "append", upsert: "id" });
    expect(await sortedNumbers(options)).toEqual(range(1, 12));
    expect(String(await plan(options))).toMatch(/^Read t from 2 shards of a generic database in/);
  });
});
