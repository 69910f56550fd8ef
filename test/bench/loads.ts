import { join } from "node:path";

import { ROOT } from "../../scripts/commands.js";
import { lineitemCsv, LINEITEM_COLUMNS } from "./lineitem.js";
import { psql } from "./peers.js";
import { jdbcLogin, race, runSparkJob } from "./race.js";
import { type Contender, printComparison } from "./report.js";
import { TUNING } from "./spark-writes.js";

const SUMMARY = `SELECT count(*), sum(l_orderkey), sum(l_extendedprice), sum(hashtext(l_comment)),
  sum(l_shipdate - date '1970-01-01') FROM written`;

export function benchNodeLoads(url: string, scale: number, runs: number): void {
  const csv = lineitemCsv(scale);
  const create = `CREATE TABLE written (${LINEITEM_COLUMNS})`;
  const ours = [process.execPath, join(ROOT, "dist/cli/main.js"), "load", csv, url, "written"];
  const copy = `--command=\\copy written FROM '${csv.replaceAll("'", "''")}' (FORMAT csv, HEADER)`;
  const peer = ["psql", url, "--no-psqlrc", "--quiet"];

  const created = { "`shardwise load`": ours, "`psql`": [...peer, `--command=${create}`, copy] };
  const drop = (): string => psql(url, SUMMARY, "DROP TABLE written", "CHECKPOINT");
  printComparison("A CSV file to PostgreSQL: a new table", race(created, runs, drop));

  psql(url, create);
  const appended = { "`shardwise load`": [...ours, "--mode", "append"], "`psql`": [...peer, copy] };
  const empty = (): string => psql(url, SUMMARY, "TRUNCATE written", "CHECKPOINT");
  printComparison("A CSV file to PostgreSQL: an append", race(appended, runs, empty));
  psql(url, "DROP TABLE written");
}

export function benchSparkLoads(url: string, scale: number, runs: number): void {
  const contenders = runSparkJob<Contender[]>("spark_load_job.py", {
    login: jdbcLogin(url),
    csv: lineitemCsv(scale),
    columns: LINEITEM_COLUMNS,
    tuning: TUNING.PostgreSQL,
    summary: SUMMARY,
    runs,
    heap: "2g",
  });
  printComparison("A CSV file to PostgreSQL, on Spark: a new table", contenders);
}
