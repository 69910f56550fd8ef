import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";

import { read, write } from "shardwise";

import { asArrow, rowsOf } from "../rows.js";

const BATCH_ROWS = 500;

async function* batchesOf(span, pause) {
  const rows = rowsOf(span);
  for (let first = 0; first < rows.length; first += BATCH_ROWS) {
    await delay(pause);
    yield* asArrow(rows.slice(first, first + BATCH_ROWS)).batches;
  }
}

async function answer({ action, options, span, wait = 0, pause = 0 }) {
  await delay(wait);
  const rows = [];
  if (action === "write") {
    await write(batchesOf(span, pause), { ...options, onWarning: () => undefined });
    return { rows };
  }
  for await (const batch of read({ ...options, onWarning: () => undefined })) {
    for (const { id, version, note } of batch) rows.push({ id: Number(id), version: Number(version), note });
    await delay(pause);
  }
  return { rows };
}

for await (const line of createInterface(process.stdin)) {
  const replies = JSON.parse(line).map((call) => answer(call).catch((error) => ({ error: error.message })));
  console.log(JSON.stringify(await Promise.all(replies)));
}
