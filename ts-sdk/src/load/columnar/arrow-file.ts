import { compressionRegistry, CompressionType, type RecordBatch, RecordBatchReader, type Schema } from "apache-arrow";
import { decompress as unpackZstd } from "fzstd";
import { decompress as unpackLz4 } from "lz4js";

import type { Input } from "../input.js";

const FILE_SIGNATURE = "ARROW1";
const STREAM_END = Buffer.from([0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0]);

export interface Batches {
  schema: Schema;
  batches: AsyncIterable<RecordBatch>;
}

/** The library would make a batch of half a body. */
async function* untilEndMark(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let last = Buffer.alloc(0);
  for await (const chunk of chunks) {
    last = Buffer.concat([last, chunk.subarray(-STREAM_END.length)]).subarray(-STREAM_END.length);
    yield chunk;
  }
  if (!last.equals(STREAM_END)) throw new Error("it lacks the mark that ends a stream");
}

/** Either of Arrow's two forms. Feather files are compressed by default. */
export async function readArrow(input: Input): Promise<Batches> {
  compressionRegistry.set(CompressionType.LZ4_FRAME, { decode: (bytes) => unpackLz4(bytes) });
  // The copy is aligned, as Arrow needs it to be.
  compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => unpackZstd(bytes).slice() });
  let isFile = false;
  for await (const chunk of input.chunks()) {
    isFile = chunk.toString("latin1", 0, FILE_SIGNATURE.length) === FILE_SIGNATURE;
    break;
  }
  const reader = await (isFile ? readIndexed(input) : RecordBatchReader.from(untilEndMark(input.chunks())));
  await reader.open({ autoDestroy: false });
  return { schema: reader.schema, batches: reader as AsyncIterable<RecordBatch> };
}

/** The library closes the handle that it is given, and the file may be read again. */
async function readIndexed(input: Input): Promise<RecordBatchReader> {
  const file = await input.seekable();
  const lent = { fd: file.fd, stat: file.stat.bind(file), read: file.read.bind(file), close: () => Promise.resolve() };
  return RecordBatchReader.from(lent as typeof file);
}
