import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";

import { ROOT, venvProgram } from "../../scripts/commands.js";
import type { Lineitem } from "./lineitem.js";
import { BENCH_FOLDER, JDBC_CLASS_PATH } from "./peers.js";
import { type Measurement, printComparison } from "./report.js";

const HEAP_GIGABYTES_PER_MILLION_ROWS = 1.4;

type Measured = Record<string, Measurement[]>;

function loginOptions(url: string): Record<string, string> {
  const { protocol, host, pathname, username, password } = new URL(url);
  return { url: `jdbc:${protocol}//${host}${pathname}`, user: username, password, dbtable: "lineitem" };
}

export function benchSparkReads(url: string, lineitem: Lineitem, runs: number): void {
  const heap = `${Math.ceil(1 + (lineitem.rows / 1e6) * HEAP_GIGABYTES_PER_MILLION_ROWS)}g`;
  const measure = (format: string, options: object, workloads: string[]): Measured => {
    const job = {
      format,
      options: { ...loginOptions(url), ...options },
      workloads,
      runs,
      heap,
      classPath: JDBC_CLASS_PATH,
    };
    const script = join(ROOT, "test", "bench", "spark_job.py");
    const output = execFileSync(venvProgram("python"), [script, JSON.stringify(job)], {
      cwd: BENCH_FOLDER,
      stdio: "pipe",
    });
    return JSON.parse(output.toString()) as Measured;
  };
  const tuning = {
    partitionColumn: "l_orderkey",
    lowerBound: 1,
    upperBound: lineitem.highestOrderKey,
    numPartitions: availableParallelism(),
    fetchsize: 10_000,
  };

  const ours = measure("shardwise", {}, ["scan"]);
  const tuned = measure("jdbc", tuning, ["scan"]);
  const plain = measure("jdbc", {}, ["scan"]);
  printComparison("Spark: all of lineitem", [
    { name: "Shardwise", runs: ours.scan ?? [] },
    { name: "`jdbc`, tuned by hand", runs: tuned.scan ?? [] },
    { name: "`jdbc`, no options", runs: plain.scan ?? [] },
  ]);
}
