// The core must pick the partition that the server would. Each shard's rows are checked against the server's own rule.

import { write } from "shardwise";
import { expect, test } from "vitest";

import { arrowTable } from "./support/arrow.js";
import { hashBounds, shardedCluster } from "./support/cluster.js";
import { seeded } from "./support/random.js";
import { failureOf, range } from "./support/rows.js";

const cluster = await shardedCluster();
const { coordinator, url } = cluster;
const random = seeded(20261220);

const ROWS = 600;
const signed = (digits) => (random.chance(0.5) ? "-" : "") + random.digits(1 + random.below(digits));
const hex = (count) => Array.from({ length: count }, () => random.below(16).toString(16)).join("");
const text = () => Array.from({ length: random.below(40) }, () => random.pick([..."abZ09 '\\é漢😀"])).join("");
const day = () => new Date((random.below(120_000) - 60_000) * 86_400_000).toISOString().slice(0, 10);
const moment = () => `${day()} ${String(random.below(24)).padStart(2, "0")}:17:43.${random.digits(6)}`;

/** The column's type, the data's, a random value, and the values at its edges. */
const TYPES = {
  int2: ["int16", () => signed(4), ["-32768", "32767", "0"]],
  int4: ["int32", () => signed(9), ["-2147483648", "2147483647", "-1"]],
  int8: ["int64", () => signed(18), ["-9223372036854775808", "9223372036854775807", "4294967296", "-4294967296"]],
  text: ["text", text, ["", " "]],
  "varchar(50)": ["text", text, []],
  "char(45)": ["text", text, ["a ", "a"]],
  uuid: ["text", () => [8, 4, 4, 4, 12].map(hex).join("-"), []],
  bytea: ["binary", () => hex(2 * random.below(30)), []],
  date: ["date", day, ["2000-01-01", "1999-12-31"]],
  timestamp: ["timestamp", moment, ["2000-01-01 00:00:00"]],
  timestamptz: ["timestamptz", moment, []],
  boolean: ["boolean", () => random.chance(0.5), []],
  float8: ["float64", () => Number(signed(9)) / 7, ["0", "-0", "NaN", "Infinity"]],
};

function randomData(types) {
  const valueOf = ([, make, edges], row) => edges[row] ?? (random.chance(0.1) ? null : make());
  const rows = range(0, ROWS - 1).map((row) => types.map((type) => valueOf(TYPES[type], row)));
  return arrowTable(Object.fromEntries(types.map((type, index) => [`k${index}`, TYPES[type][0]])), rows);
}

const columnsOf = (types) => types.map((type, index) => `k${index} ${type}`).join(", ");

/** The server routes the same rows into local partitions of the same bounds. */
async function expectServersChoice(table, count) {
  const leaves = await coordinator.sql(`SELECT relid::text AS name, pg_get_partition_constraintdef(relid) AS rule
    FROM pg_partition_tree('${table}') WHERE isleaf`);
  let total = 0;
  for (const { name, rule } of leaves) {
    // As a column of a subquery that cannot be flattened, the rule is not sent to the shard.
    const [counts] =
      await coordinator.sql(`SELECT count(*)::int4 AS here, count(*) FILTER (WHERE (${rule}) IS NOT TRUE)::int4 AS wrong
      FROM (SELECT * FROM ${name} OFFSET 0) stored`);
    expect(counts.wrong, name).toBe(0);
    total += counts.here;
  }
  expect(total).toBe(count);
}

let tables = 0;

async function routed(columns, key, bounds, data) {
  const table = `routed${tables++}`;
  await cluster.createTable(table, columns, key, bounds);
  await cluster.resetStatistics();
  await write(data, { url, table, mode: "append", batchBytes: 2000, onWarning: () => undefined });
  expect(await cluster.statementsOnShards("coordinator")).toEqual([0, 0, 0]);
  await expectServersChoice(table, data.numRows);
  return table;
}

test.each(
  [...Object.keys(TYPES).map((type) => [type]), ["int8", "text"], ["uuid", "date", "int4", "timestamptz"]].map(
    (types) => [types],
  ),
)("a hash of %j agrees with satisfies_hash_partition", async (types) => {
  const key = `HASH (${types.map((_, index) => `k${index}`).join()})`;
  const table = await routed(columnsOf(types), key, hashBounds(5), randomData(types));
  expect((await coordinator.column(`SELECT pg_get_partition_constraintdef('${table}_0'::regclass)`))[0]).toContain(
    "satisfies_hash_partition",
  );
});

test("partitions may have different moduli", async () => {
  const bounds = [
    [2, 0],
    [4, 1],
    [8, 3],
    [8, 7],
  ].map(([modulus, rest]) => `FOR VALUES WITH (MODULUS ${modulus}, REMAINDER ${rest})`);
  await routed("k0 int8", "HASH (k0)", bounds, randomData(["int8"]));
});

test("a key is hashed as the column holds it, whatever type the data has", async () => {
  const data = arrowTable({ k0: "float64", k1: "text" }, [
    ...range(1, 50).map((n) => [-n, day()]),
    [0, "infinity"],
    [0, "-infinity"],
  ]);
  await routed("k0 int8, k1 date", "HASH (k0, k1)", hashBounds(5), data);
});

const between = (...points) =>
  points.slice(1).map((point, index) => `FOR VALUES FROM (${points[index]}) TO (${point})`);

test.each([
  [["int8"], "RANGE (k0)", between("MINVALUE", -4294967296, -5, 0, 70000, "MAXVALUE")],
  [["date"], "RANGE (k0)", between("'-infinity'", "'1900-01-01'", "'2000-01-01'", "'2050-06-01'")],
  [["timestamptz"], "RANGE (k0)", between("'1850-01-01 00:00+05:30'", "'1999-12-31 23:59:59.5-08'", "'infinity'")],
  [
    ["uuid"],
    "RANGE (k0)",
    between("MINVALUE", "'40000000-0000-0000-0000-000000000000'", "'c0000000-0000-0000-0000-000000000000'"),
  ],
  [["text"], 'RANGE (k0 COLLATE "C")', between("''", "'''a'", "'Z\\'", "'é'", "MAXVALUE")],
  [
    ["int2", "date"],
    "RANGE (k0, k1)",
    between("MINVALUE, MINVALUE", "0, '2000-01-01'", "5, MAXVALUE", "900, MINVALUE"),
  ],
  [["int2"], "LIST (k0)", ["FOR VALUES IN (-32768, 3, -1)", "FOR VALUES IN (NULL, 0, 7)"]],
  [["char(45)"], "LIST (k0)", ["FOR VALUES IN ('a', '''', '\\')", "FOR VALUES IN ('', '😀')"]],
  [["boolean"], "LIST (k0)", ["FOR VALUES IN (true)", "FOR VALUES IN (false)"]],
])("%j by %s goes where its bounds say, and the rest to the default", async (types, key, bounds) => {
  await routed(columnsOf(types), key, [...bounds, "DEFAULT"], randomData(types));
});

test("rows pass through nested partitions, and reach local ones", async () => {
  const columns = "k0 int2, k1 text, k2 date";
  await coordinator.sql(`CREATE TABLE nested (${columns}) PARTITION BY RANGE (k0);
    CREATE TABLE nested_low PARTITION OF nested FOR VALUES FROM (MINVALUE) TO (0) PARTITION BY HASH (k1);
    CREATE TABLE nested_here PARTITION OF nested FOR VALUES FROM (0) TO (50);
    CREATE TABLE nested_rest PARTITION OF nested DEFAULT PARTITION BY RANGE (k2)`);
  await cluster.addPartitions("nested_low", columns, hashBounds(4));
  await cluster.addPartitions("nested_rest", columns, [...between("MINVALUE", "'1970-01-01'"), "DEFAULT"]);
  await write(randomData(["int2", "text", "date"]), { url, table: "nested", mode: "append" });
  await expectServersChoice("nested", ROWS);
  expect(await coordinator.column("SELECT count(DISTINCT tableoid)::int4 FROM nested")).toEqual([7]);
});

test("a row that no partition takes fails the write, and shows its key", async () => {
  await cluster.createTable("gaps", "id int", "RANGE (id)", between(0, 10, 20));
  const { message } = await failureOf(
    write(arrowTable({ id: "int32" }, [[5], [20]]), { url, table: "gaps", mode: "append" }),
  );
  expect(message).toMatch(
    /^CONSTRAINT_VIOLATED: no partition of gaps takes a row with id = 20\..* Nothing was written/,
  );
  expect(await coordinator.column("TABLE gaps")).toEqual([]);
});
