import { createRequire } from "node:module";
import process from "node:process";

import { timed } from "./timing.mjs";

const [peers, url, table, key, highestKey, connections] = process.argv.slice(2);
const sql = createRequire(`${peers}/`)("postgres").default(url);
const width = Math.ceil(highestKey / connections);
let rows = 0;

/** Rows as arrays from a cursor: its fastest way that does not hold the whole table. */
async function readRange(_, at) {
  const range = sql`SELECT * FROM ${sql(table)} WHERE ${sql(key)} > ${at * width} AND ${sql(key)} <= ${(at + 1) * width}`;
  for await (const batch of range.values().cursor(10_000)) rows += batch.length;
}

await timed(async () => {
  await Promise.all(Array.from({ length: connections }, readRange));
  await sql.end();
  return rows;
});
