import * as arrow from "apache-arrow";
import { write } from "shardwise";
import { expect, test } from "vitest";

import { arrowTable } from "./support/arrow.js";
import { postgresDatabase } from "./support/postgres.js";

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
