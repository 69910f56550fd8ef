import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { ROOT, venvProgram } from "../../scripts/commands.js";
import { BENCH_FOLDER } from "./peers.js";
import { type Contender, type Measurement, printComparison } from "./report.js";

const HERE = join(ROOT, "test", "bench");

function measure(command: string[]): Measurement {
  return JSON.parse(
    execFileSync(venvProgram("python"), [join(HERE, "measure.py"), ...command], { encoding: "utf8" }),
  ) as Measurement;
}

/** Whole processes, start-up included, taking turns so that a slow minute hits all alike. */
function race(commands: Record<string, string[]>, runs: number): Contender[] {
  const contenders = Object.keys(commands).map((name): Contender => ({ name, runs: [] }));
  for (let round = 0; round <= runs; round++) {
    for (const contender of contenders) contender.runs.push(measure(commands[contender.name] ?? []));
  }
  return contenders;
}

export function benchNodeReads(url: string, runs: number): void {
  const ours = (table: string): string[] => [process.execPath, join(HERE, "read-shardwise.mjs"), url, table];
  const peers = {
    "psql, binary COPY to nowhere": [
      "psql",
      url,
      "--no-psqlrc",
      "--quiet",
      "--command=\\copy lineitem TO '/dev/null' (FORMAT binary)",
    ],
    "postgres.js": [process.execPath, join(HERE, "read-postgres-js.mjs"), BENCH_FOLDER, url],
  };
  printComparison("Node: all of lineitem", race({ Shardwise: ours("lineitem"), ...peers }, runs));
  printComparison("Node: a tenth of lineitem, for memory", race({ Shardwise: ours("lineitem_tenth") }, runs));
}
