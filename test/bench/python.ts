import { rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

import { BENCH_FOLDER, installPythonPeers, psql } from "./peers.js";
import { HERE, race } from "./race.js";
import { printComparison } from "./report.js";

function contestant(url: string): (...parameters: (string | number)[]) => string[] {
  const python = installPythonPeers();
  return (...parameters) => [python, join(HERE, "python_job.py"), url, ...parameters.map(String)];
}

export function benchPythonReads(url: string, runs: number): void {
  const job = contestant(url);
  const cores = availableParallelism();
  const readers = {
    Shardwise: job("shardwise_read"),
    ...Object.fromEntries(
      [1, cores, 2 * cores].map((count) => [`ConnectorX, ${count} partitions`, job("connectorx_read", count)]),
    ),
    ADBC: job("adbc_read"),
    "`pandas.read_sql`": job("pandas_read"),
  };
  printComparison("Python: lineitem to Arrow", race(readers, runs));
  for (const table of ["lineitem", "lineitem_tenth"]) {
    printComparison(
      `Python: streaming ${table}, for memory`,
      race({ Shardwise: job("shardwise_stream", table) }, runs),
    );
  }

  const [python = ""] = job();
  const oneRow = "import shardwise, sys; print(len(shardwise.read(sys.argv[1], 'lineitem', limit=1).to_arrow()))";
  const starts = {
    Shardwise: [python, "-c", oneRow, url],
    // Where wasmtime keeps what it has compiled.
    "With no compiled core": ["env", "XDG_CACHE_HOME=/dev/null", python, "-c", oneRow, url],
  };
  printComparison("Python: a whole process that reads one row", race(starts, runs));
}

export function benchPythonWrites(url: string, runs: number): void {
  const job = contestant(url);
  const file = join(BENCH_FOLDER, "lineitem.arrow");
  race({ save: job("save", file) }, 0);
  const summary = (): string =>
    psql(url, "SELECT count(*), sum(hashtext(w::text)) FROM written w", "DROP TABLE written", "CHECKPOINT");
  const writers = { Shardwise: job("shardwise_write", file), "ADBC's ingest": job("adbc_write", file) };
  printComparison("Python to PostgreSQL: a new table", race(writers, runs, summary));
  rmSync(file);
}
