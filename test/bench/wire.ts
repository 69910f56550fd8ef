import { rmSync } from "node:fs";
import { join } from "node:path";

import { plan } from "shardwise";

import { BENCH_FOLDER, psql } from "./peers.js";
import { HERE } from "./race.js";
import type { BenchTable } from "./table.js";

/** The contender that moves the same bytes over as many connections, and neither decodes nor encodes them. */
export const WIRE = "The bytes alone";

const wireJob = (job: object): string[] => [process.execPath, join(HERE, "wire-job.mjs"), JSON.stringify(job)];

export async function wireRead(url: string, table: BenchTable): Promise<string[]> {
  const { partitions, connections } = await plan({ url, table: table.name });
  return wireJob({ url, connections, selects: partitions.map((partition) => partition.sql) });
}

/** Its files, one for each of `count` connections, are there while `use` runs. */
export function withWireWrite(url: string, table: BenchTable, count: number, use: (command: string[]) => void): void {
  const files = Array.from({ length: count }, (_, at) => join(BENCH_FOLDER, `${table.name}-${at}.copy`));
  for (const [at, file] of files.entries()) {
    const part = `SELECT * FROM ${table.name} WHERE abs(hashint8(${table.key})::bigint) % ${count} = ${at}`;
    psql(url, `\\copy (${part}) TO '${file.replaceAll("'", "''")}' (FORMAT binary)`);
  }
  use(wireJob({ url, create: `CREATE TABLE written (${table.columns})`, files }));
  for (const file of files) rmSync(file);
}
