// Parsing takes as long as the core's survey of its result, so it has a thread of its own.

import { parentPort, workerData } from "node:worker_threads";

import type { Layout } from "../messages.js";
import { CsvParser } from "./csv.js";
import { jsonParser } from "./json.js";
import { RecordWriter } from "./record-writer.js";

/** More of the text, or why there is no more. */
export type Piece = Uint8Array | "end" | "undecodable";

export interface Parsed {
  records: Uint8Array;
  isLast: boolean;
}

const layout = workerData as Layout;
const writer = new RecordWriter();
const parser = layout.format === "csv" ? new CsvParser(layout, writer) : jsonParser(layout, writer);

function take(piece: Piece): void {
  if (piece === "end") parser.feed();
  if (piece === "undecodable") writer.fail(parser.line, "encoding");
  const isLast = typeof piece === "string" || !parser.feed(Buffer.from(piece.buffer, piece.byteOffset, piece.length));
  if (isLast) {
    writer.end(parser.line - 1);
    parentPort?.off("message", take);
  }
  const records = writer.take();
  parentPort?.postMessage({ records, isLast } satisfies Parsed, [records.buffer]);
}

parentPort?.on("message", take);
