// The JSON of a load's operations, as docs/wasm-boundary.md describes it.

import type { RecordBatch, Schema } from "apache-arrow";

export interface Layout {
  format: "csv" | "json" | "jsonl" | "parquet" | "arrow";
  isText: boolean;
  encoding: string;
  delimiter: string;
  quote: string;
  escapesByBackslash: boolean;
  newline: string;
  skipLines: number;
}

export interface FilePlan {
  columns: { name: string; type: string }[];
  parts?: object[];
  rows?: number;
  /** For the write. */
  options?: object;
  warnings?: string[];
}

export interface FoundRow {
  origin: string;
  file: string;
  line?: number;
  row?: number;
  values: unknown;
}

/** A file whose columns are settled. */
export interface Rows {
  layout: Layout;
  plan: FilePlan;
  /** With the two marks at its end. */
  schema: Schema;
  batches(): AsyncIterable<RecordBatch>;
  /** `origins` ascend. */
  find(origins: string[]): Promise<FoundRow[]>;
  close(): Promise<void>;
}

/** The columns that follow a load's own: each row's number, and what is wrong with it. */
export const MARKS = [
  { name: "shardwise origin", type: "int64", nullable: true },
  { name: "shardwise fault", type: "text", nullable: true },
];
