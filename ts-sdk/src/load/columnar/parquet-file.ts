import type { FileHandle } from "node:fs/promises";

import { type RecordBatch, tableFromIPC } from "apache-arrow";
import { ParquetFile, type RecordBatch as WasmBatch } from "parquet-wasm";

import type { Input } from "../input.js";
import type { Batches } from "./arrow-file.js";

const BATCH_ROWS = 8192;

/** As much of a Blob as the reader uses. Node's own needs a path, and ends at 4 GiB. */
function blobOf(file: FileHandle, start: number, end: number): Blob {
  const blob = {
    size: end - start,
    slice: (from: number, to: number) => blobOf(file, start + from, Math.min(start + to, end)),
    async arrayBuffer() {
      const bytes = new Uint8Array(end - start);
      const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
      return bytesRead === bytes.length ? bytes.buffer : bytes.buffer.slice(0, bytesRead);
    },
  };
  return blob as Blob;
}

/** One row group is in memory at a time. */
async function* batchesOf(parquet: ParquetFile): AsyncGenerator<RecordBatch> {
  const groups = parquet.metadata().numRowGroups();
  for (let group = 0; group < groups; group++) {
    const stream = await parquet.stream({ rowGroups: [group], batchSize: BATCH_ROWS });
    for await (const batch of stream as AsyncIterable<WasmBatch>) yield* tableFromIPC(batch.intoIPCStream()).batches;
  }
}

export async function readParquet(input: Input): Promise<Batches> {
  const file = await input.seekable();
  const parquet = await ParquetFile.fromFile(blobOf(file, 0, (await file.stat()).size));
  return { schema: tableFromIPC(parquet.schema().intoIPCStream()).schema, batches: batchesOf(parquet) };
}
