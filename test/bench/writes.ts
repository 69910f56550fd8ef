import { execFileSync } from "node:child_process";
import { closeSync, openSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

import { ROOT } from "../../scripts/commands.js";
import { BENCH_FOLDER } from "./peers.js";
import { HERE, pythonJob, race } from "./race.js";
import { printComparison } from "./report.js";
import { sparkCreations } from "./spark-writes.js";
import { type BenchTable, takeWritten } from "./table.js";
import { WIRE, withWireWrite } from "./wire.js";

/** As many as a long write from Node or Python comes to. */
const STREAMING_CONNECTIONS = Math.min(2 * availableParallelism(), 4);

function withArrowStream(url: string, table: BenchTable, use: (path: string) => void): void {
  const path = join(BENCH_FOLDER, `${table.name}.arrows`);
  const file = openSync(path, "w");
  const command = [join(ROOT, "dist/cli/main.js"), "read", url, table.name, "--format", "arrow"];
  execFileSync(process.execPath, command, { stdio: ["ignore", file, "inherit"] });
  closeSync(file);
  use(path);
  rmSync(path);
}

export function benchWrites(url: string, table: BenchTable, runs: number, hosts: string[]): void {
  const title = (host: string): string => `${host}: writing ${table.name} to a new table`;
  const inTurns = (writers: Record<string, string[]>) => race(writers, runs, () => takeWritten(url));
  withWireWrite(url, table, STREAMING_CONNECTIONS, (wire) => {
    withArrowStream(url, table, (file) => {
      if (hosts.includes("node")) {
        const ours = [process.execPath, join(HERE, "write-shardwise.mjs"), url, file];
        printComparison(title("Node"), inTurns({ Shardwise: ours, [WIRE]: wire }));
      }
      if (hosts.includes("python")) {
        const job = pythonJob(url, table);
        const writers = { Shardwise: job("shardwise_write", file), [WIRE]: wire, ADBC: job("adbc_write", file) };
        printComparison(title("Python"), inTurns(writers));
      }
    });
  });
  if (!hosts.includes("spark")) return;
  withWireWrite(url, table, availableParallelism(), (wire) => {
    printComparison(title("Spark"), [...sparkCreations(url, table, runs), ...inTurns({ [WIRE]: wire })]);
  });
}
