import process from "node:process";

import { read } from "shardwise";

const [url, table] = process.argv.slice(2);
let rows = 0;
for await (const batch of read({ url, table })) rows += batch.numRows;
process.stdout.write(`${rows}`);
