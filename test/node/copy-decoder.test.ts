import { describe, expect, test } from "vitest";

import { arrowSchema, copyBatch } from "../../dist/core/arrow.js";
import { ScanStatus } from "../../dist/core/core.js";
import { newCore } from "../../dist/core/load.js";
import { connect } from "../../dist/drivers/connect.js";
import { toRequest } from "../../dist/read/options.js";
import { makePlan } from "../../dist/read/planner.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { textRows } from "./support/rows.js";

const READY_FOR_QUERY = Buffer.from("Z\0\0\0\x05I");

const database = await postgresDatabase();
const core = await newCore();

/** The bytes that the real server sends for a query, and a function that decodes them in pieces. */
async function record(query, options = {}) {
  const { request, plan, readers } = await makePlan(toRequest({ url: database.url, query, ...options }));
  const open = () =>
    core.call("openScan", { request, tasks: [{ partition: plan.partitions[0], reader: readers[0] }] }).scripts[0];
  const connection = await connect(core.call("connection", { request, endpoint: readers[0].endpoint }));
  let bytes = Buffer.alloc(0);
  for await (const chunk of connection.scan(open())) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.subarray(-6).equals(READY_FOR_QUERY)) break;
  }
  await connection.close();

  const decode = (pieces) => {
    open();
    const batches = [];
    let status;
    for (const piece of pieces) {
      for (
        status = core.advance(piece);
        [ScanStatus.BatchReady, ScanStatus.InputEnded].includes(status);
        status = core.advance()
      ) {
        if (status === ScanStatus.InputEnded) continue;
        const description = core.batch();
        batches.push(copyBatch(core.memory, description, arrowSchema(plan.schema)));
      }
    }
    core.call("closeScan");
    return { status, batches };
  };
  return { bytes, decode };
}

describe("a stream of every kind of value", async () => {
  const { bytes, decode } = await record(`
    SELECT * FROM (VALUES
      (true, 1::int2, -2, 3::int8, 0.5::real, -0.25::float8, 12.34::numeric(9,2), 'é', '\\x00ff'::bytea,
        date '2024-02-29', time '01:02:03.000004', timestamp '1969-12-31 23:59:59.5', timestamptz '2000-01-01Z', ARRAY[1, NULL]),
      (NULL, NULL, NULL, NULL, NULL, NULL, NULL::numeric(9,2), NULL, NULL, NULL, NULL, NULL, NULL, NULL)) v`);
  // prettier-ignore
  const expected = [
    ["true", "1", "-2", "3", "0.5", "-0.25", "12.34", "é", "\\x00ff", "2024-02-29", "01:02:03.000004",
      "1969-12-31T23:59:59.500000", "2000-01-01T00:00:00Z", "[1,null]"],
    Array(14).fill(null),
  ];

  test("decodes alike wherever it is cut", () => {
    for (let cut = 1; cut < bytes.length; cut++) {
      const { status, batches } = decode([bytes.subarray(0, cut), bytes.subarray(cut)]);
      expect([status, batches.flatMap(textRows)]).toEqual([ScanStatus.Done, expected]);
    }
  });

  test("decodes a byte at a time", () => {
    expect(decode([...bytes].map((byte) => Uint8Array.of(byte))).batches.flatMap(textRows)).toEqual(expected);
  });

  test("is never done before its last byte", () => {
    for (let cut = 1; cut < bytes.length; cut++)
      expect(decode([bytes.subarray(0, cut)]).status).toBe(ScanStatus.NeedsInput);
  });

  test("gives a coded error for damaged bytes, never a trap, and the next scan works", () => {
    const random = seeded(1);
    const codes = new Set();
    for (let round = 0; round < 3000; round++) {
      const damaged = Buffer.from(bytes);
      damaged[random.below(bytes.length)] = random.pick([0, 1, 0x7f, 0x80, 0xff, random.below(256)]);
      try {
        decode([damaged]);
      } catch (error) {
        expect(error.name).toBe("ShardwiseError");
        codes.add(error.code);
      }
    }
    expect(codes).toContain("DATA_MALFORMED");
    expect(decode([bytes]).batches.flatMap(textRows)).toEqual(expected);
  });
});

test("a missing row is noticed", async () => {
  const { bytes, decode } = await record("SELECT generate_series(1, 3)");
  const row = bytes.lastIndexOf(Buffer.from("d\0\0\0\x0e"));
  expect(() => decode([bytes.subarray(0, row), bytes.subarray(row + 15)])).toThrow(/DATA_MALFORMED.*not as many/);
});

test("batches are cut by their size in bytes, and only a last row passes it", async () => {
  const query = "SELECT n, repeat('x', CASE n WHEN 500 THEN 50000 ELSE 92 END) FROM generate_series(1, 1000) n";
  const { bytes, decode } = await record(query, { batchBytes: 10_000 });
  const { batches } = decode([bytes]);
  expect(batches.map((batch) => batch.numRows)).toEqual(Array(10).fill(100));
  expect(batches[4].getChildAt(1).get(99)).toHaveLength(50_000);
});

test("the core's memory does not grow with the number of scans", async () => {
  const { bytes, decode } = await record("SELECT n, md5(n::text), n::text AS t FROM generate_series(1, 2000) n", {
    customSchema: "t DOUBLE",
  });
  for (let round = 0; round < 20; round++) decode([bytes]);
  const settled = core.memory.byteLength;
  for (let round = 0; round < 300; round++) decode([bytes]);
  expect(core.memory.byteLength).toBe(settled);
});
