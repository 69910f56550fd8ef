import { LINEITEM_COLUMNS, lineitemCsv } from "./lineitem.js";
import { jdbcLogin, runSparkJob } from "./race.js";
import { type Contender, printComparison } from "./report.js";
import { type BenchTable, WRITTEN_SUMMARY } from "./table.js";

/** MariaDB's driver sends a batch in its bulk protocol by itself. SQLite has one writer, and one isolation level. */
export const TUNING = {
  PostgreSQL: { batchsize: 10_000, reWriteBatchedInserts: true },
  MariaDB: { batchsize: 10_000 },
  SQLite: { batchsize: 10_000, numPartitions: 1, isolationLevel: "SERIALIZABLE" },
};

const ours = (mode: string, options = {}): object => ({ format: "shardwise", mode, options });
const peer = (database: keyof typeof TUNING, mode: string): object => ({
  "`jdbc`, tuned by hand": { format: "jdbc", mode, options: TUNING[database] },
});

function raceOnPostgres(url: string, job: object): Contender[] {
  const common = { servers: [{ login: jdbcLogin(url), create: "" }], tidy: ["CHECKPOINT"], heap: "2g" };
  return runSparkJob<Contender[][]>("spark_write_job.py", { ...common, ...job }).flat();
}

export function sparkCreations(url: string, table: BenchTable, runs: number): Contender[] {
  const races = [{ Shardwise: ours("error"), ...peer("PostgreSQL", "error") }];
  return raceOnPostgres(url, { table: table.name, summary: WRITTEN_SUMMARY, races, runs });
}

export function sparkCopy(url: string, table: BenchTable): Contender[] {
  const races = [{ "Spark, copy": ours("error") }];
  return raceOnPostgres(url, {
    table: table.name,
    streamed: true,
    summary: "SELECT count(*) FROM written",
    races,
    runs: 0,
  });
}

/** PostgreSQL's new tables have a race of their own, with both tables. */
export function benchSparkWrites(database: keyof typeof TUNING, url: string, scale: number, runs: number): void {
  const appends = {
    Shardwise: ours("append"),
    "Shardwise, `atomic=false`": ours("append", { atomic: false }),
    ...peer(database, "append"),
  };
  // `jdbc` cannot tell that a SQLite table is missing, and so is given an empty one.
  const creations = { Shardwise: ours("error"), ...peer(database, database === "SQLite" ? "append" : "error") };
  const [appended = [], created] = runSparkJob<Contender[][]>("spark_write_job.py", {
    servers: [{ login: jdbcLogin(url), create: `CREATE TABLE written (${LINEITEM_COLUMNS})` }],
    csv: lineitemCsv(scale),
    columns: LINEITEM_COLUMNS,
    races: database === "PostgreSQL" ? [appends] : [appends, creations],
    tidy: database === "PostgreSQL" ? ["CHECKPOINT"] : [],
    runs,
    heap: "2g",
  });
  if (created) printComparison(`Spark to ${database}, at scale ${scale}: a new table`, created);
  printComparison(`Spark to ${database}, at scale ${scale}: an append`, appended);
}
