import { plan } from "shardwise";
import { describe, expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";
import { range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const database = await postgresDatabase();
const latin1 = await postgresDatabase("ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C' TEMPLATE template0");
const { url } = database;

await database.sql(`
  CREATE EXTENSION citext;
  CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
  CREATE TABLE keyed AS SELECT n AS id, nullif(n, 7) AS rank, 'k' || n AS plain, ('k' || n)::varchar(9) AS short,
    ('k' || n)::char(9) AS padded, ('k' || n) COLLATE blind AS blind, ('k' || n)::citext AS folded,
    lpad(to_hex(n), 32, '0')::uuid AS uid, n::numeric AS open FROM generate_series(1, 50000) n;
  INSERT INTO keyed (id, rank, blind, folded) VALUES (0, 0, 'K5', 'K5');
  ${["rank", "plain", "short", "padded", "blind", "folded", "uid", "open"].map((name) => `CREATE INDEX ON keyed (${name});`).join("")}

  CREATE TABLE events (id int, day date) PARTITION BY RANGE (day);
  CREATE TABLE events_2023 PARTITION OF events FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');
  CREATE TABLE events_2024 PARTITION OF events FOR VALUES FROM ('2024-01-01') TO ('2025-01-01') PARTITION BY HASH (id);
  CREATE TABLE events_2024_a PARTITION OF events_2024 FOR VALUES WITH (MODULUS 2, REMAINDER 0);
  CREATE TABLE events_2024_b PARTITION OF events_2024 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
  CREATE TABLE events_other PARTITION OF events DEFAULT;
  INSERT INTO events SELECT n, CASE WHEN n > 29000 THEN NULL WHEN n > 9000 THEN date '2024-06-01' ELSE '2023-06-01' END
    FROM generate_series(1, 30000) n;
  ANALYZE`);

async function serverPlans(options) {
  const { partitions } = await plan({ url, ...options });
  const plans = [];
  for (const { sql } of partitions)
    plans.push((await database.sql(`EXPLAIN ${sql}`)).map((row) => row["QUERY PLAN"]).join("\n"));
  return plans;
}

test.each([
  "plain = 'k5'",
  "short IN ('k5', 'none')",
  "padded = 'k5'",
  "blind = 'k5'",
  "folded = 'k5'",
  "uid IN ('00000000-0000-0000-0000-000000000005', 'not a uuid')",
  "open = 5",
])("%s is exact, and uses the index in one partition", async (where) => {
  const options = { table: "keyed", columns: ["id"], where };
  expect((await plan({ url, ...options })).filters).toMatchObject([{ verdict: "exact" }]);
  expect(await serverPlans(options)).toEqual([expect.stringMatching(/Index Cond/)]);
  expect(await readColumn({ url, ...options })).toEqual(["5"]);
});

test.each([
  ["rank", ["7", "0", "1"]],
  ["rank DESC", ["50000", "49999", "49998"]],
])("the top rows by the nullable %s come from its index", async (orderBy, expected) => {
  const options = { table: "keyed", columns: ["id"], orderBy, limit: 3 };
  expect(await serverPlans(options)).toEqual([expect.not.stringMatching(/Seq Scan/)]);
  expect(await readColumn({ url, ...options })).toEqual(expected);
});

describe("a partitioned table", () => {
  test("is read whole, in even partitions", async () => {
    const options = { url, table: "events", numPartitions: 6 };
    expect(await sortedNumbers(options)).toEqual(range(1, 30_000));
    for (const { sql } of (await plan(options)).partitions) expect((await database.sql(sql)).length).toBeLessThan(6000);
  });

  test("is read without the local partitions that a filter rules out", async () => {
    const options = { table: "events", where: "day >= '2024-01-01' AND day < '2025-01-01'", numPartitions: 3 };
    expect((await plan({ url, ...options })).endpoints[0].notes).toEqual([
      expect.stringMatching(/2 of 4 local partitions/),
    ]);
    expect(await serverPlans(options)).toEqual(Array(3).fill(expect.not.stringMatching(/events_2023|events_other/)));
    expect(await sortedNumbers({ url, ...options })).toEqual(range(9001, 29_000));
  });
});

test("a query that calls an immutable function is split, and one that calls a volatile one is not", async () => {
  await database.sql("CREATE FUNCTION twice(int) RETURNS int IMMUTABLE RETURN $1 * 2");
  await database.sql("CREATE FUNCTION dice(int) RETURNS int VOLATILE RETURN $1 * random()");
  const partitions = async (item) =>
    (await plan({ url, query: `SELECT ${item} FROM events e`, numPartitions: 3 })).partitions.length;
  expect([
    await partitions("twice(id)"),
    await partitions("dice(id)"),
    await partitions("now()"),
    await partitions("e.count"),
  ]).toEqual([3, 1, 1, 1]);
});

test("in a database that is not UTF-8, text still compares as UTF-8", async () => {
  await latin1.sql("CREATE TABLE t AS SELECT * FROM (VALUES ('a'), ('é')) v(v)");
  const matches = (where) => readColumn({ url: latin1.url, table: "t", where });
  expect([await matches("v = '€'"), await matches("v = 'é'"), await matches("v < '€' AND v > 'b'")]).toEqual([
    [],
    ["é"],
    ["é"],
  ]);
});

test("filters agree with values that are read as NULL, rounded or converted", async () => {
  await database.sql(`CREATE TABLE odd AS SELECT * FROM (VALUES
    (1, date 'infinity', 0.0000000000000000014, '10'), (2, '2020-01-01', 0.000000000000000002, '9')) v(id, day, tiny, digits)`);
  const matches = (where) =>
    sortedNumbers({ url, table: "odd", where, unrepresentable: "null", customSchema: "digits INT" });
  expect(await matches("day IS NULL")).toEqual([1]);
  expect(await matches("day > '2000-01-01'")).toEqual([2]);
  expect(await matches("tiny = 0.000000000000000001")).toEqual([1]);
  expect(await matches("digits > 9")).toEqual([1]);
});

test.each([
  ["interval", "1 day", "24:00:00"],
  ["jsonb", "1.0", "1.00"],
  ["citext", "a", "A"],
  ["text COLLATE blind", "a", "A"],
])("a filter keeps a group of equal %s values whole", async (type, first, second) => {
  const table = `merged_${type.split(" ")[0]}`;
  await database.sql(`CREATE TABLE ${table} (v ${type}, n int);
    INSERT INTO ${table} VALUES ('${first}', 1), ('${second}', 10);
    CREATE FUNCTION ${table}() RETURNS TABLE (v ${type.split(" ")[0]}, n bigint) STABLE LANGUAGE sql
      AS 'SELECT v, sum(n) FROM ${table} GROUP BY v'`);
  const windowed = `SELECT v, sum(n) OVER (PARTITION BY v) FROM ${table}`;
  for (const query of [`SELECT v, sum(n) FROM ${table} GROUP BY v`, `SELECT * FROM ${table}()`, windowed]) {
    const rows = await readRows({ url, query, where: `v <> '${second}'` });
    expect(rows).toEqual([[first, "11"]]);
  }
});
