import { plan, type ReadOptions } from "shardwise";

import { toRequest } from "../../dist/read/options.js";
import { makePlan } from "../../dist/read/planner.js";
import { psql } from "./peers.js";
import { median, printTable } from "./report.js";

const SKEWED_ROWS = 1_000_000;
const PARTITIONS = 8;
const PLANNING_RUNS = 200;
const WIDE_TYPES = ["bigint", "numeric(15,2)", "text", "timestamptz", "double precision"];

function largestShare(sizes: number[]): string {
  return ((Math.max(...sizes) * PARTITIONS) / SKEWED_ROWS).toFixed(2);
}

export async function benchSkew(url: string): Promise<void> {
  psql(
    url,
    `CREATE TABLE skewed AS SELECT (random() * CASE WHEN n % 10 = 0 THEN 1e9 ELSE 1e7 END)::int8 AS k
      FROM generate_series(1, ${SKEWED_ROWS}) n`,
    "ANALYZE skewed",
  );
  const sizes = async (bounds: object): Promise<number[]> => {
    const { partitions } = await plan({
      url,
      table: "skewed",
      partitionColumn: "k",
      numPartitions: PARTITIONS,
      ...bounds,
    });
    return partitions.map(({ sql }) => Number(psql(url, `SELECT count(*) FROM (${sql}) AS part`)));
  };
  printTable(
    `A key with 90% of its rows in 1% of its range, in ${PARTITIONS} partitions`,
    ["Bounds", "Largest partition, in shares"],
    [
      ["Shardwise", largestShare(await sizes({}))],
      ["Equal widths, as `jdbc` cuts them", largestShare(await sizes({ lowerBound: 0, upperBound: 1e9 }))],
    ],
  );
}

/** The median and the slowest. The call that ends in the plan does the most work, and the time includes the JSON on both sides. */
export async function planningMilliseconds(options: ReadOptions, runs: number): Promise<string[]> {
  const { core, request, answers } = await makePlan(toRequest(options));
  const milliseconds = Array.from({ length: runs }, () => {
    const started = performance.now();
    core.call("plan", { request, answers });
    return performance.now() - started;
  });
  return [median(milliseconds).toFixed(2), Math.max(...milliseconds).toFixed(2)];
}

export async function benchPlanning(url: string): Promise<void> {
  const columns = Array.from({ length: 100 }, (_, index) => `column_${index} ${WIDE_TYPES[index % WIDE_TYPES.length]}`);
  psql(
    url,
    `CREATE TABLE hundred (${columns.join(", ")})`,
    "INSERT INTO hundred (column_0) SELECT generate_series(1, 100000)",
  );
  const options = { url, table: "hundred", where: "column_0 > 5 AND column_2 LIKE 'a%'", numPartitions: PARTITIONS };
  const row = await planningMilliseconds(options, PLANNING_RUNS);
  printTable(
    `Planning 100 columns, 2 filters and ${PARTITIONS} partitions in the core`,
    ["Median ms", "Slowest ms"],
    [row],
  );
}
