import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { messageOf } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import { read } from "../read/scan.js";
import { makeDemoShards } from "./demo-data.js";
import { TableEncoder } from "./formats/table.js";
import { standardOutput, writeWhole } from "./output.js";
import { formatCount } from "./progress.js";

const ROWS_SHOWN = 5;

async function demonstration(folder: string): Promise<string> {
  const shards = await makeDemoShards(folder).catch((error: unknown) => {
    throw new ShardwiseError("OUTPUT_FAILED", `cannot make the shards: ${messageOf(error)}. Name another folder.`);
  });
  const scan = read({ shards, table: "orders" });
  const plan = await scan.plan();
  const table = await scan.toTable();
  const encoder = new TableEncoder(table.schema);
  const rows = table.slice(0, ROWS_SHOWN).batches.flatMap((batch) => [...encoder.encode(batch)]);
  const summary = `Read ${formatCount(table.numRows)} rows from ${shards.length} shards.`;
  return `${plan.toString()}\n\n${[...rows, ...encoder.finish()].join("")}...\n${summary}\n`;
}

export async function runDemo(keptFolder?: string): Promise<void> {
  const folder = keptFolder ?? (await mkdtemp(join(tmpdir(), "shardwise-demo-")));
  const output = standardOutput();
  try {
    await writeWhole(output, async () => output.write(await demonstration(folder)));
  } finally {
    if (keptFolder === undefined) await rm(folder, { recursive: true });
  }
}
