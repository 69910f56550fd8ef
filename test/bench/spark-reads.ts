import { availableParallelism } from "node:os";

import type { Lineitem } from "./lineitem.js";
import { jdbcLogin, runSparkJob } from "./race.js";
import { type Contender, type Measurement, printComparison } from "./report.js";

const HEAP_GIGABYTES_PER_MILLION_ROWS = 1.4;
const TITLES = {
  scan: "all of lineitem",
  top_10: "the top 10 by an indexed column",
  grouped_sum: "a grouped SUM",
  tpch_1: "TPC-H query 1",
  tpch_6: "TPC-H query 6",
};

type Workload = keyof typeof TITLES;
type Measured = Partial<Record<Workload, Measurement[]>>;

/** Runs each contender in a JVM of its own, with the same heap and the same drivers. */
class SparkRace {
  constructor(
    private readonly url: string,
    private readonly lineitem: Lineitem,
    private readonly runs: number,
  ) {}

  get tuning(): object {
    const bounds = { lowerBound: 1, upperBound: this.lineitem.highestOrderKey };
    return { partitionColumn: "l_orderkey", ...bounds, numPartitions: availableParallelism(), fetchsize: 10_000 };
  }

  measure(format: string, options: object, workloads: Workload[]): Measured {
    return runSparkJob<Measured>("spark_read_job.py", {
      format,
      options: { ...jdbcLogin(this.url), dbtable: "lineitem", ...options },
      workloads,
      runs: this.runs,
      heap: `${Math.ceil(1 + (this.lineitem.rows / 1e6) * HEAP_GIGABYTES_PER_MILLION_ROWS)}g`,
    });
  }
}

function report(database: string, measured: Record<string, Measured>): void {
  for (const workload of Object.keys(measured.Shardwise ?? {}) as Workload[]) {
    const contenders = Object.entries(measured).map(([name, all]): Contender => ({ name, runs: all[workload] ?? [] }));
    printComparison(
      `Spark on ${database}: ${TITLES[workload]}`,
      contenders.filter(({ runs }) => runs.length > 0),
    );
  }
}

export function benchSparkOnPostgres(url: string, lineitem: Lineitem, runs: number): void {
  const race = new SparkRace(url, lineitem, runs);
  const workloads = Object.keys(TITLES) as Workload[];
  report("PostgreSQL", {
    Shardwise: race.measure("shardwise", {}, workloads),
    "`jdbc`, tuned by hand": race.measure("jdbc", race.tuning, workloads),
    "`jdbc`, no options": race.measure("jdbc", {}, ["scan"]),
  });
}

export function benchSparkScan(database: string, url: string, lineitem: Lineitem, runs: number): void {
  const race = new SparkRace(url, lineitem, runs);
  report(database, {
    Shardwise: race.measure("shardwise", {}, ["scan"]),
    "`jdbc`, tuned by hand": race.measure("jdbc", race.tuning, ["scan"]),
  });
}
