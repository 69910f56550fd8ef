import { join } from "node:path";

import { ROOT } from "../../scripts/commands.js";
import { psql } from "./peers.js";
import { pythonJob, race } from "./race.js";
import { nodeRead } from "./reads.js";
import { type Contender, printTable } from "./report.js";
import { sparkCopy } from "./spark-writes.js";
import type { BenchTable } from "./table.js";

/** Streams a table, and one that has each of its rows ten times, to see how time and memory grow. One run of each. */
export function benchTenfold(url: string, table: BenchTable, hosts: string[]): void {
  psql(url, `CREATE TABLE tenfold (LIKE ${table.name})`);
  for (let copy = 0; copy < 10; copy++) psql(url, `INSERT INTO tenfold SELECT * FROM ${table.name}`);
  psql(url, "VACUUM (FREEZE, ANALYZE) tenfold", "CHECKPOINT");

  const rows = [table, { ...table, name: "tenfold", rows: 10 * table.rows }].flatMap((source) => {
    const takeCount = (): string => psql(url, "SELECT count(*) FROM written", "DROP TABLE written", "CHECKPOINT");
    const job = pythonJob(url, source);
    const nodeCopy = [process.execPath, join(ROOT, "dist/cli/main.js"), "copy", url, source.name, url, "written"];
    const works: Record<string, () => Contender[]> = {
      node: () => [
        ...race({ "Node, read": nodeRead(url, source.name) }, 0),
        ...race({ "Node, copy": nodeCopy }, 0, takeCount),
      ],
      python: () => [
        ...race({ "Python, read": job("shardwise_stream") }, 0),
        ...race({ "Python, copy": job("shardwise_copy") }, 0, takeCount),
      ],
      spark: () => sparkCopy(url, source),
    };
    return hosts
      .flatMap((host) => works[host]?.() ?? [])
      .map(({ name, runs: [run] }) => {
        if (!run || Number(run.result) !== source.rows)
          throw new Error(`${name} moved ${run?.result} rows of ${source.name}.`);
        return [name, String(source.rows), run.seconds.toFixed(1), (run.peakBytes / 1e6).toFixed(0)];
      });
  });
  psql(url, "DROP TABLE tenfold");
  printTable("Ten times the rows", ["Work", "Rows", "Seconds", "Peak MB"], rows);
}
