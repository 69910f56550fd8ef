import { availableParallelism } from "node:os";
import { join } from "node:path";

import { BENCH_FOLDER, installPythonPeers } from "./peers.js";
import { HERE, pythonJob, race } from "./race.js";
import { printComparison } from "./report.js";
import { sparkScans } from "./spark-reads.js";
import type { BenchTable } from "./table.js";
import { WIRE, wireRead } from "./wire.js";

export const nodeRead = (url: string, table: string): string[] => [
  process.execPath,
  join(HERE, "read-shardwise.mjs"),
  url,
  table,
];

export async function benchNodeReads(url: string, table: BenchTable, runs: number): Promise<void> {
  const peer = [process.execPath, join(HERE, "read-postgres-js.mjs"), BENCH_FOLDER, url, table.name];
  const readers = {
    Shardwise: nodeRead(url, table.name),
    [WIRE]: await wireRead(url, table),
    "postgres.js, a connection for each core": [...peer, table.key, table.highestKey, String(availableParallelism())],
  };
  printComparison(`Node: reading ${table.name}`, race(readers, runs));
}

export async function benchPythonReads(url: string, table: BenchTable, runs: number): Promise<void> {
  const job = pythonJob(url, table);
  const counts = [1, availableParallelism(), 2 * availableParallelism()];
  const readers = {
    Shardwise: job("shardwise_read"),
    [WIRE]: await wireRead(url, table),
    ...Object.fromEntries(counts.map((count) => [`ConnectorX, partition_num=${count}`, job("connectorx_read", count)])),
    ADBC: job("adbc_read"),
  };
  // It takes minutes, and gigabytes.
  const pandas = race({ "`pandas.read_sql`": job("pandas_read") }, 0);
  printComparison(`Python: reading ${table.name} to Arrow`, [...race(readers, runs), ...pandas]);
}

export async function benchSparkReads(url: string, table: BenchTable, runs: number): Promise<void> {
  const wire = race({ [WIRE]: await wireRead(url, table) }, runs);
  printComparison(`Spark: reading ${table.name}`, [...sparkScans(url, table, runs, true), ...wire]);
}

export function benchPythonStart(url: string, runs: number): void {
  const oneRow = "import shardwise, sys; print(len(shardwise.read(sys.argv[1], 'lineitem', limit=1).to_arrow()))";
  const command = [installPythonPeers(), "-c", oneRow, url];
  // That is where wasmtime keeps what it has compiled.
  const starts = { Shardwise: command, "With no compiled core": ["env", "XDG_CACHE_HOME=/dev/null", ...command] };
  printComparison("Python: a whole process that reads one row", race(starts, runs));
}
