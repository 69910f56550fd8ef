import process from "node:process";

import { read } from "shardwise";

import { timed } from "./timing.mjs";

const [url, table] = process.argv.slice(2);
await timed(async () => {
  let rows = 0;
  for await (const batch of read({ url, table })) rows += batch.numRows;
  return rows;
});
