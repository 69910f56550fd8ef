import { Json, JSON_NULL } from "../json/json";

export const UNKNOWN: f64 = -1;
const ASSUMED_ROW_BYTES: f64 = 1024;

/** Estimates about a relation. They decide the balance of a split, and never which rows are read. */
export class Size {
  /** The rows and bytes of the stored table, or of those local partitions that are read. */
  storedRows: f64 = UNKNOWN;
  storedBytes: f64 = UNKNOWN;
  /** The rows that the statement returns, where the database can guess that. */
  rows: f64 = UNKNOWN;
  /** Whether an index finds those rows, so that the table's size says nothing about the work. */
  usesIndex: bool = false;
  /** How many more connections the server would accept from this user. */
  freeConnections: i32 = i32.MAX_VALUE;
  /** Things for the plan to say, such as which local partitions are skipped. */
  readonly notes: string[] = [];
  /** For the dialect's own later use. */
  facts: Json = JSON_NULL;

  static ofRows(rows: f64): Size {
    const size = new Size();
    size.storedRows = rows;
    size.storedBytes = rows * ASSUMED_ROW_BYTES;
    return size;
  }

  /** From a row with `bytes`, `row_count` and `free_connections`. Null if the size is not known. */
  static rough(facts: Json): Size | null {
    if (!facts.has("bytes")) return null;
    const size = new Size();
    size.storedBytes = facts.getNumber("bytes");
    size.storedRows = facts.getNumber("row_count");
    size.freeConnections = facts.getInteger("free_connections", i32.MAX_VALUE);
    return size;
  }

  get expectedRows(): f64 {
    return this.rows >= 0 ? this.rows : this.storedRows;
  }
}
