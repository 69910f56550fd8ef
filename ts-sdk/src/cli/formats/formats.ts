import { extname } from "node:path";

import type { RecordBatch, Schema } from "apache-arrow";

import { ShardwiseError } from "../../errors.js";
import { ArrowEncoder } from "./arrow.js";
import { CsvEncoder } from "./csv.js";
import { JsonLinesEncoder } from "./jsonl.js";
import { TableEncoder } from "./table.js";

export const FORMAT_NAMES = ["table", "csv", "jsonl", "arrow", "parquet"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** Turns batches into the pieces of a file. */
export interface Encoder {
  encode(batch: RecordBatch): Iterable<Uint8Array | string>;
  finish(): Iterable<Uint8Array | string>;
  /** An ending that makes a reader refuse what was written, where a bare cut would pass. */
  spoil?(): Iterable<Uint8Array>;
}

const FORMATS_BY_EXTENSION: Record<string, FormatName> = {
  "": "csv",
  ".csv": "csv",
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
  ".json": "jsonl",
  ".arrow": "arrow",
  ".feather": "arrow",
  ".parquet": "parquet",
};

export function formatOfFile(path: string): FormatName {
  const format = FORMATS_BY_EXTENSION[extname(path).toLowerCase()];
  if (format) return format;
  throw new ShardwiseError(
    "USAGE",
    `no format goes by ${extname(path)}. Give --format with one of ${FORMAT_NAMES.join(", ")}.`,
  );
}

export function isBinary(format: FormatName): boolean {
  return format === "arrow" || format === "parquet";
}

export async function newEncoder(format: FormatName, schema: Schema, toFile: boolean): Promise<Encoder> {
  switch (format) {
    case "table":
      return new TableEncoder(schema);
    case "csv":
      return new CsvEncoder(schema);
    case "jsonl":
      return new JsonLinesEncoder(schema);
    case "arrow":
      return new ArrowEncoder(schema, toFile);
    case "parquet":
      return new (await import("./parquet.js")).ParquetEncoder(schema);
  }
}
