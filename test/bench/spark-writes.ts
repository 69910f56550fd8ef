import { LINEITEM_COLUMNS, lineitemCsv } from "./lineitem.js";
import { jdbcLogin, runSparkJob } from "./race.js";
import { type Contender, printComparison } from "./report.js";

/** MariaDB's driver sends a batch in its bulk protocol by itself. SQLite has one writer, and one isolation level. */
export const TUNING = {
  PostgreSQL: { batchsize: 10_000, reWriteBatchedInserts: true },
  MariaDB: { batchsize: 10_000 },
  SQLite: { batchsize: 10_000, numPartitions: 1, isolationLevel: "SERIALIZABLE" },
};

export function benchSparkWrites(database: keyof typeof TUNING, url: string, scale: number, runs: number): void {
  const ours = (mode: string, options = {}): object => ({ format: "shardwise", mode, options });
  const peer = (mode: string): object => ({
    "`jdbc`, tuned by hand": { format: "jdbc", mode, options: TUNING[database] },
  });
  const [created = [], appended = []] = runSparkJob<Contender[][]>("spark_write_job.py", {
    servers: [{ login: jdbcLogin(url), create: `CREATE TABLE written (${LINEITEM_COLUMNS})` }],
    csv: lineitemCsv(scale),
    columns: LINEITEM_COLUMNS,
    races: [
      // `jdbc` cannot tell that a SQLite table is missing, and so is given an empty one.
      { Shardwise: ours("error"), ...peer(database === "SQLite" ? "append" : "error") },
      { Shardwise: ours("append"), "Shardwise, `atomic=false`": ours("append", { atomic: false }), ...peer("append") },
    ],
    // A run must not pay for flushing what the one before it wrote.
    tidy: database === "PostgreSQL" ? ["CHECKPOINT"] : [],
    runs,
    heap: "2g",
  });
  printComparison(`Spark to ${database}, at scale ${scale}: a new table`, created);
  printComparison(`Spark to ${database}, at scale ${scale}: an append`, appended);
}
