import { createReadStream } from "node:fs";
import process from "node:process";

import { RecordBatchReader } from "apache-arrow";
import { write } from "shardwise";

import { timed } from "./timing.mjs";

const [url, file] = process.argv.slice(2);
const reader = await RecordBatchReader.from(createReadStream(file, { highWaterMark: 1 << 20 }));
const batches = await reader.readAll();
await timed(async () => {
  await write(batches, { url, table: "written" });
});
