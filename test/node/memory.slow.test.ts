import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { read } from "shardwise";
import { expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";

const { url } = await postgresDatabase();

async function peakMegabytes(query) {
  const program = `
    import { read } from "shardwise";
    for await (const batch of read({ url: process.argv[1], query: process.argv[2] }));
    console.log(process.resourceUsage().maxRSS / 1000);`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program, url, query]);
  return Number(stdout);
}

test("memory is bounded by the batch, not by the table", async () => {
  expect(await peakMegabytes("SELECT n, repeat('x', 200) FROM generate_series(1, 3000000) n")).toBeLessThan(250);
});

test("more text than 32-bit offsets can span is read in valid batches", async () => {
  let bytes = 0;
  for await (const batch of read({ url, query: "SELECT repeat('x', 1048576) FROM generate_series(1, 2200)" })) {
    const { valueOffsets, values } = batch.data.children[0];
    expect(valueOffsets[batch.numRows]).toBe(values.length);
    bytes += values.length;
  }
  expect(bytes).toBe(2200 * 1048576);
});
