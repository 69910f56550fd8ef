import { createRequire } from "node:module";
import process from "node:process";

import { timed } from "./timing.mjs";

const [peers, url, table] = process.argv.slice(2);
const sql = createRequire(`${peers}/`)("postgres").default(url);
await timed(async () => {
  let rows = 0;
  // Rows as arrays from a cursor: its fastest way that does not hold the whole table.
  for await (const batch of sql`SELECT * FROM ${sql(table)}`.values().cursor(10_000)) rows += batch.length;
  await sql.end();
  return rows;
});
