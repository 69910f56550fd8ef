import { psql } from "./peers.js";

/** A table of the benchmark, in a database. */
export interface BenchTable {
  name: string;
  /** An integer column that an index starts with. */
  key: string;
  /** A column that every reader gives as text. */
  text: string;
  /** With the types that Shardwise creates for the same data. */
  columns: string;
  rows: number;
  highestKey: string;
  /** About what Spark's `jdbc` takes of the heap for a row that it holds. */
  heldRowBytes: number;
}

export function counted(url: string, table: Omit<BenchTable, "rows" | "highestKey">): BenchTable {
  const [rows, highestKey = ""] = psql(url, `SELECT count(*), max(${table.key}) FROM ${table.name}`).split("|");
  return { ...table, rows: Number(rows), highestKey };
}

/** Equal values have equal hashes, whatever scale a writer declares for a decimal. */
export const WRITTEN_SUMMARY = "SELECT count(*), sum(hash_record(w)) FROM written w";

/** A run must not pay for flushing what the one before it wrote. */
export function takeWritten(url: string): string {
  return psql(url, WRITTEN_SUMMARY, "DROP TABLE written", "CHECKPOINT");
}
