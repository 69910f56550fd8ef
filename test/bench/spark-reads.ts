import { availableParallelism } from "node:os";

import { jdbcLogin, runSparkJob } from "./race.js";
import { type Contender, type Measurement, printComparison } from "./report.js";
import type { BenchTable } from "./table.js";

const TUNED = "`jdbc`, tuned by hand";
const QUERIES = {
  top_10: "the top 10 by an indexed column",
  grouped_sum: "a grouped SUM",
  tpch_1: "TPC-H query 1",
  tpch_6: "TPC-H query 6",
};

/** Runs each contender in a JVM of its own, with the same heap and the same drivers. */
class SparkRace {
  constructor(
    private readonly url: string,
    private readonly table: BenchTable,
    private readonly runs: number,
  ) {}

  get tuning(): object {
    const bounds = { lowerBound: 1, upperBound: this.table.highestKey };
    return { partitionColumn: this.table.key, ...bounds, numPartitions: availableParallelism(), fetchsize: 10_000 };
  }

  measure(format: string, options: object, workloads: string[]): Record<string, Measurement[]> {
    return runSparkJob("spark_read_job.py", {
      format,
      options: { ...jdbcLogin(this.url), dbtable: this.table.name, ...options },
      workloads,
      runs: this.runs,
      heap: `${Math.ceil(1 + (this.table.rows * this.table.heldRowBytes) / 1e9)}g`,
    });
  }

  scan(name: string, format: string, options: object): Contender {
    return { name, runs: this.measure(format, options, ["scan"]).scan ?? [] };
  }
}

export function sparkScans(url: string, table: BenchTable, runs: number, withUntuned = false): Contender[] {
  const race = new SparkRace(url, table, runs);
  const contenders = [race.scan("Shardwise", "shardwise", {}), race.scan(TUNED, "jdbc", race.tuning)];
  return withUntuned ? [...contenders, race.scan("`jdbc`, no options", "jdbc", {})] : contenders;
}

export function benchPushdown(url: string, lineitem: BenchTable, runs: number): void {
  const race = new SparkRace(url, lineitem, runs);
  const ours = race.measure("shardwise", {}, Object.keys(QUERIES));
  const peer = race.measure("jdbc", race.tuning, Object.keys(QUERIES));
  for (const [query, title] of Object.entries(QUERIES)) {
    const contenders = [
      { name: "Shardwise", runs: ours[query] ?? [] },
      { name: TUNED, runs: peer[query] ?? [] },
    ];
    printComparison(`Spark on PostgreSQL: ${title}`, contenders);
  }
}
