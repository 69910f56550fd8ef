import { read } from "shardwise";
import { describe, expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { failureOf, readColumn, readRows } from "./support/rows.js";

const database = await postgresDatabase();
const { url } = database;

await database.sql(`
  CREATE TYPE mood AS ENUM ('sad', 'glad');
  CREATE TYPE pair AS (a int, b text);
  CREATE DOMAIN price AS numeric(7,2);
  CREATE DOMAIN small_price AS price;
  CREATE DOMAIN tags AS text[]`);

let tables = 0;

async function tableOf(type, values) {
  const table = `values_${tables++}`;
  const rows = values.map((value) => (value === null ? "(NULL)" : `($quote$${value}$quote$)`));
  await database.sql(`CREATE TABLE ${table} (v ${type}); INSERT INTO ${table} VALUES ${rows.join(", ")}`);
  return table;
}

const NINES = "9".repeat(38);

// A value is read as it was written, unless a second text says otherwise.
// prettier-ignore
const TYPES = [
  ["boolean", "Bool", ["true", "false"]],
  ["smallint", "Int16", ["-32768", "32767"]],
  ["integer", "Int32", ["-2147483648", "2147483647"]],
  ["bigint", "Int64", ["-9223372036854775808", "9223372036854775807"]],
  ["oid", "Int64", ["4294967295"]],
  ["real", "Float32", ["0.1", "-0", "NaN", "-Infinity", "3.4028235e+38"]],
  ["float8", "Float64", ["0.1", "-0", "NaN", "Infinity", "5e-324"]],
  ["numeric(38,0)", "Decimal[38e0]", [NINES, `-${NINES}`, "0", "18446744073709551616", "-18446744073709551616"]],
  ["numeric(38,38)", "Decimal[38e+38]", [`0.${NINES}`, `-0.${"0".repeat(37)}1`]],
  ["numeric(5,-2)", "Decimal[7e0]", ["9999900"]],
  ["small_price", "Decimal[7e+2]", ["-12345.67"]],
  ["text", "Utf8", ["", "\ufeffé€😀", "a\nb", "x".repeat(200)]],
  ["char(3)", "Utf8", [["a", "a  "]]],
  ["bytea", "Binary", ["\\x", "\\x00ff"]],
  ["date", "Date32<DAY>", ["0001-01-01", "1582-10-10", ["0044-03-15 BC", "-0043-03-15"], ["5874897-12-31", "+5874897-12-31"]]],
  ["time", "Time64<MICROSECOND>", ["00:00:00", "23:59:59.999999"]],
  ["timestamp", "Timestamp<MICROSECOND>", ["2021-03-28T02:30:00.000123", "0001-01-01T00:00:00", "9999-12-31T23:59:59.999999"]],
  ["timestamptz", "Timestamp<MICROSECOND, UTC>", [["2021-06-01 09:00:00.000001+09", "2021-06-01T00:00:00.000001Z"]]],
  ["uuid", "Utf8", ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"]],
  ["json", "Utf8", ['{"a":  1}']],
  ["jsonb", "Utf8", ['{"a": 1e2}'].map((text) => [text, '{"a": 100}'])],
  ["mood", "Utf8", ["glad"]],
  ["interval", "Utf8", ["1 mon", "30 days", "-00:00:01"]],
  ["timetz", "Utf8", ["01:02:03+05:30"]],
  ["bit(1)", "Bool", [["1", "true"]]],
  ["bit(3)", "Utf8", ["101"]],
  ["inet", "Utf8", ["192.0.2.1"]],
  ["pair", "Utf8", ["(,)", "(1,x)"]],
  ["int[]", "List<Int32>", [["{}", "[]"], ["{1,NULL}", "[1,null]"]]],
  ["int[][]", "List<List<Int32>>", [["{{1,2},{3,4}}", "[[1,2],[3,4]]"]]],
  ["numeric(4,1)[]", "List<Decimal[4e+1]>", [["{1.5,-0.1}", "[1.5,-0.1]"]]],
  ["price[]", "List<Decimal[7e+2]>", [["{1.5}", "[1.50]"]]],
  ["mood[]", "List<Utf8>", [["{sad}", '["sad"]']]],
  ["tags", "List<Utf8>", [['{"",NULL,b}', '["",null,"b"]']]],
  ["date[]", "List<Date32<DAY>>", [["{2020-01-01}", '["2020-01-01"]']]],
];

test.each(TYPES)("%s is read exactly as %s, from a table and from a query", async (type, arrowType, values) => {
  const pairs = [...values, [null, null]].map((value) => (Array.isArray(value) ? value : [value, value]));
  const table = await tableOf(
    type,
    pairs.map(([written]) => written),
  );
  // A query does not say how many dimensions its arrays have.
  for (const source of type === "int[][]" ? [table] : [table, `SELECT v FROM ${table}`]) {
    expect(String((await read({ url, table: source }).schema()).fields[0].type)).toBe(arrowType);
    expect(await readColumn({ url, table: source })).toEqual(pairs.map(([, expected]) => expected));
  }
});

test("random decimals equal the server's own text", async () => {
  const random = seeded(7);
  for (let round = 0; round < 40; round++) {
    const precision = 1 + random.below(38);
    const scale = random.below(precision + 1);
    const value = () => {
      const whole = random.digits(random.below(precision - scale + 1));
      return `${random.pick(["", "-"])}0${whole}.${random.digits(random.below(scale + 1))}`;
    };
    const table = await tableOf(`numeric(${precision},${scale})`, Array.from({ length: 150 }, value));
    const rows = await readRows({
      url,
      query: `SELECT v, v::text AS t, v::text AS parsed FROM ${table}`,
      customSchema: `parsed DECIMAL(${precision},${scale})`,
    });
    expect(rows).toEqual(rows.map(([, text]) => [text, text, text]));
  }
});

test("text read as a double is the double that JavaScript reads", async () => {
  const random = seeded(8);
  const texts = Array.from(
    { length: 2000 },
    () => `${random.digits(1)}.${random.digits(random.below(25))}e${random.below(640) - 330}`,
  );
  texts.push("9007199254740993", "2.4703282292062328e-324", "1.7976931348623158e308");
  const values = await readColumn({ url, table: await tableOf("text", texts), customSchema: "v DOUBLE" });
  expect(Float64Array.from(values).sort()).toEqual(Float64Array.from(texts).sort());
});

describe("a numeric with no declared scale", () => {
  test("is exact in any order", async () => {
    const values = ["7.000000000000000000", "0.125000000000000000", "0.000004000000000000"];
    for (const order of [values, values.toReversed()]) {
      expect(await readColumn({ url, table: await tableOf("numeric", order.map(Number)) })).toEqual(order);
    }
  });

  test("holds the sum of two largest bigints", async () => {
    const table = await tableOf("bigint", ["9223372036854775807", "9223372036854775807"]);
    expect(await readColumn({ url, query: `SELECT sum(v) FROM ${table}` })).toEqual([
      `18446744073709551614.${"0".repeat(18)}`,
    ]);
  });

  test("is rounded after 18 places, with one warning that names the column", async () => {
    const warnings = [];
    const zeros = "0".repeat(17);
    const table = await tableOf("numeric", [`0.${zeros}15`, `-0.${zeros}15`, `0.${zeros}149`, "1e-40"]);
    const values = await readColumn({ url, table, numPartitions: 3, onWarning: (text) => warnings.push(text) });
    expect(values.sort()).toEqual([`-0.${zeros}2`, `0.${zeros}0`, `0.${zeros}1`, `0.${zeros}2`]);
    expect(warnings).toEqual([expect.stringMatching(/"v".*rounded/)]);
  });
});

describe.each([
  ["numeric", "NaN"],
  ["numeric", "-Infinity"],
  ["numeric", `1${"0".repeat(25)}`],
  ["numeric", `${"9".repeat(20)}.${"9".repeat(19)}`],
  ["date", "infinity"],
  ["date", "-infinity"],
  ["timestamp", "infinity"],
  ["timestamp", "294276-12-31 00:00:00"],
  ["timestamptz", "-infinity"],
  ["time", "24:00:00"],
  ["int[]", "{{1,2},{3,4}}"],
])("the %s %s", (type, value) => {
  test("is an error that names the column and both ways out", async () => {
    const table = await tableOf(type, [value]);
    const error = await failureOf(readRows({ url, table }));
    expect(error.code).toBe("VALUE_UNREPRESENTABLE");
    expect(error.message).toMatch(/column "v".*customSchema.*unrepresentable=null/);
    expect(await readColumn({ url, table, unrepresentable: "null" })).toEqual([null]);
    expect(await readColumn({ url, table, customSchema: "v STRING" })).toEqual([value]);
  });
});

test.each([
  ["bigint", "5", "TINYINT", "5"],
  ["integer", "-7", "DECIMAL(38,2)", "-7.00"],
  ["numeric", "12.000", "BIGINT", "12"],
  ["real", "0.1", "DOUBLE", "0.10000000149011612"],
  ["boolean", "true", "INT", "1"],
  ["boolean", "true", "STRING", "true"],
  ["text", "2020-02-29", "DATE", "2020-02-29"],
  ["date", "2020-02-29", "TIMESTAMP_NTZ", "2020-02-29T00:00:00"],
  ["bytea", "\\xc3a9", "STRING", "é"],
])("customSchema reads the %s %s as %s", async (type, value, custom, expected) => {
  expect(await readColumn({ url, table: await tableOf(type, [value]), customSchema: `v ${custom}` })).toEqual([
    expected,
  ]);
});

test.each([
  ["bigint", "300", "TINYINT"],
  ["numeric", "1.5", "INT"],
  ["text", "2021-02-29", "DATE"],
  ["timestamp", "2020-01-01 12:00:00", "DATE"],
  ["bytea", "\\xff", "STRING"],
])("customSchema will not change the %s %s to fit %s", async (type, value, custom) => {
  const table = await tableOf(type, [value]);
  await expect(readRows({ url, table, customSchema: `v ${custom}` })).rejects.toThrow("VALUE_UNREPRESENTABLE");
});
