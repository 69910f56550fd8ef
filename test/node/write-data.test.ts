import * as arrow from "apache-arrow";
import { write } from "shardwise";
import { expect, test } from "vitest";

import { arrowTable } from "./support/arrow.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";

const db = await postgresDatabase();
const { url } = db;
let tables = 0;

/** The server's text of a vector's values, once they are in a new table. */
async function stored(vector, options = {}) {
  const table = `t${++tables}`;
  await write(new arrow.Table({ v: vector }), { url, table, numPartitions: 1, ...options });
  return (await db.sql(`SELECT v::text FROM ${table} ORDER BY ctid`)).map((row) => row.v);
}

const vector = (type, values) => arrow.vectorFromArray(values, type);
const raw = (type, data) => arrow.makeVector(arrow.makeData({ type, data, length: data.length }));
const listOf = (type) => new arrow.List(new arrow.Field("item", type, true));

test.each([
  ["uint8", arrow.makeVector(Uint8Array.of(255)), ["255"]],
  ["uint32", arrow.makeVector(Uint32Array.of(2 ** 32 - 1)), ["4294967295"]],
  ["uint64", arrow.makeVector(BigUint64Array.of(2n ** 64n - 1n)), ["18446744073709551615"]],
  ["a dictionary of text", arrow.vectorFromArray(["a", null, "é", "a"]), ["a", null, "é", "a"]],
  [
    "a dictionary of numbers",
    vector(new arrow.Dictionary(new arrow.Int32(), new arrow.Int8()), [7, null]),
    ["7", null],
  ],
  ["large text", vector(new arrow.LargeUtf8(), ["", null, "b"]), ["", null, "b"]],
  [
    "text views",
    vector(new arrow.Utf8View(), ["short", null, "more than twelve"]),
    ["short", null, "more than twelve"],
  ],
  ["bytes of a fixed size", vector(new arrow.FixedSizeBinary(1), [Uint8Array.of(1), null]), ["\\x01", null]],
  ["seconds", raw(new arrow.TimestampSecond(), BigInt64Array.of(-1n)), ["1969-12-31 23:59:59"]],
  [
    "nanoseconds",
    raw(new arrow.TimestampNanosecond("Asia/Tokyo"), BigInt64Array.of(1000n)),
    ["1970-01-01 00:00:00.000001+00"],
  ],
  ["a date in milliseconds", raw(new arrow.DateMillisecond(), BigInt64Array.of(-86_400_000n)), ["1969-12-31"]],
  ["a time in milliseconds", raw(new arrow.TimeMillisecond(), Int32Array.of(1500)), ["00:00:01.5"]],
  ["nulls", vector(new arrow.Null(), [null, null]), [null, null]],
  ["lists", vector(listOf(new arrow.Utf8()), [["a", null], [], null]), ["{a,NULL}", "{}", null]],
  ["lists of lists", vector(listOf(listOf(new arrow.Int8())), [[[1], [2]], [[3, 4]]]), ["{{1},{2}}", "{{3,4}}"]],
  [
    "lists of a fixed size",
    vector(new arrow.FixedSizeList(2, new arrow.Field("x", new arrow.Int8())), [
      [1, 2],
      [3, 4],
    ]).slice(1),
    ["{3,4}"],
  ],
])("%s can be written", async (_, values, expected) => {
  expect(await stored(values)).toEqual(expected);
});

test("a slice that starts anywhere is written as itself, however it is cut again", async () => {
  const numbers = Array.from({ length: 70 }, (_, index) => (index % 3 === 0 ? null : index));
  const cases = [
    [new arrow.Bool(), (value) => value % 2 === 0, String],
    [new arrow.Utf8(), String, String],
    [listOf(new arrow.Bool()), (value) => [value % 2 === 0], ([flag]) => `{${String(flag)[0]}}`],
  ];
  for (const [type, make, print] of cases) {
    const values = numbers.map((value) => (value === null ? null : make(value)));
    const expected = values.slice(5, 66).map((value) => (value === null ? null : print(value)));
    expect(await stored(vector(type, values).slice(5, 66), { batchBytes: 40 })).toEqual(expected);
  }
});

test.each([
  ["nanoseconds", raw(new arrow.TimestampNanosecond(), BigInt64Array.of(1n)), /"v".*nanoseconds/],
  ["ragged lists", vector(listOf(listOf(new arrow.Int8())), [[[1], [2, 3]]]), /"v".*one length/],
  ["structs", arrow.vectorFromArray([{ a: 1 }]), /^SCHEMA_MISMATCH: .*"v" is Struct/],
])("%s cannot be written, and are an error", async (_, values, message) => {
  await expect(stored(values)).rejects.toThrow(message);
});

test("text that is not UTF-8, and offsets that leave their buffer, are errors", async () => {
  const text = (valueOffsets) =>
    arrow.makeVector(arrow.makeData({ type: new arrow.Utf8(), length: 2, valueOffsets, data: Uint8Array.of(97, 255) }));
  await expect(stored(text(Int32Array.of(0, 1, 2)))).rejects.toThrow(/^VALUE_UNREPRESENTABLE: .*not valid UTF-8/);
  await expect(stored(text(Int32Array.of(0, 900, 2)))).rejects.toThrow(/^REQUEST_INVALID: /);
});

function textOf(...values) {
  const valueOffsets = Int32Array.from(["", ...values], (_, at) => Buffer.concat(values.slice(0, at)).length);
  const data = Buffer.concat(values);
  return arrow.makeVector(arrow.makeData({ type: new arrow.Utf8(), length: values.length, valueOffsets, data }));
}

test.each(["c0af", "c1bf", "c3", "c341", "a9", "c3a9a9", "e080af", "eda080", "e282", "f4908080"])(
  "the bytes %s are not UTF-8, wherever in a word they stand",
  async (hex) => {
    for (const [before, after] of [
      ["", "abcdefghi"],
      ["éabcde", "abcdefghi"],
      ["abcdefg", ""],
    ]) {
      const bytes = Buffer.concat([Buffer.from(before), Buffer.from(hex, "hex"), Buffer.from(after)]);
      await expect(stored(textOf(bytes))).rejects.toThrow("it is not valid UTF-8");
    }
  },
);

test("20 gigabytes of one shared value are not spelled out at once", async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
  const dictionary = vector(new arrow.Utf8(), ["a", "z".repeat(1_000_000)]);
  const data = new Int32Array(40_000).fill(1, 20_000);
  const shared = arrow.makeVector(arrow.makeData({ type, data, dictionary, length: data.length }));
  await expect(stored(shared, { createTableColumnTypes: "v VARCHAR(1)" })).rejects.toThrow(/^VALUE_UNREPRESENTABLE/);
});

test("a character may not be shared by two values", async () => {
  const bytes = Buffer.from("größe");
  await expect(stored(textOf(bytes.subarray(0, 3), bytes.subarray(3)))).rejects.toThrow("it is not valid UTF-8");
  expect(await stored(textOf(bytes.subarray(0, 2), bytes.subarray(2), Buffer.of()))).toEqual(["gr", "öße", ""]);
});

test.each([1, 63, 64, 65, 300])("%i rows with NULLs in no order arrive as they are", async (count) => {
  const random = seeded(count);
  const whole = (most) => `${random.pick(["", "-"])}${1 + random.below(9)}${random.digits(random.below(most))}`;
  const values = {
    int32: () => whole(9),
    int64: () => whole(18),
    "decimal(20,1)": () => `${whole(19)}.${random.digits(1)}`,
    "decimal(20,4)": () => `${random.chance(0.3) ? 0 : whole(16)}.${random.digits(4)}`,
    date: () => `19${random.digits(2)}-02-1${random.digits(1)}`,
    timestamp: () => `2${random.digits(3)}-12-31 23:59:59.${random.digits(5)}1`,
    text: () => "aé€😀".repeat(random.below(random.pick([2, 30]))),
    boolean: () => String(random.chance(0.5)),
  };
  const columns = Object.fromEntries(Object.keys(values).map((type, at) => [`c${at}`, type]));
  const rows = Array.from({ length: count }, () =>
    Object.values(values).map((value) => (random.chance(0.4) ? null : value())),
  );
  await write(arrowTable(columns, rows), { url, table: `sparse${count}` });
  const texts = Object.keys(columns).map((name) => `${name}::text`);
  expect((await db.sql(`SELECT ${texts} FROM sparse${count} ORDER BY ctid`)).map(Object.values)).toEqual(rows);
});

test("a stream must have batches of one schema, or be given its schema", async () => {
  const [first, other] = [arrowTable({ a: "int32" }, [[1]]), arrowTable({ a: "text" }, [["1"]])];
  const options = { url, table: "streamed" };
  await expect(write([...first.batches, ...other.batches], options)).rejects.toThrow(/^SCHEMA_MISMATCH: a batch/);
  await expect(write([{ a: 1 }], options)).rejects.toThrow(/^OPTION_INVALID: the data is not Arrow's/);
  await expect(write([], options)).rejects.toThrow(/^OPTION_MISSING: .*schema/);
  expect(await write([], { ...options, schema: first.schema })).toEqual({ action: "created", rows: 0 });
});

test.each([
  [{ mode: "replace" }, /^OPTION_INVALID: mode/],
  [{ upsert: true }, /^OPTION_INVALID: upsert goes with/],
  [{ mode: "append", upsert: "b" }, /^COLUMN_NOT_FOUND: .*"b"/],
  [{ createTableColumnTypes: "b INT" }, /^COLUMN_NOT_FOUND: .*"b"/],
  [{ evolv: true }, /^OPTION_UNKNOWN: .*evolve/],
  [{ table: "SELECT 1" }, /^OPTION_INVALID: .*not a name/],
  [{ table: "shardwise_w1_aaaaaaaaaaaa_rows" }, /^OPTION_INVALID: .*working table/],
  [{ shards: [url], shard: false }, /^OPTION_INVALID: shard is false/],
])("the options %j are refused", async (options, message) => {
  await expect(write(arrowTable({ a: "int32" }, []), { url, table: "refused", ...options })).rejects.toThrow(message);
});
