import {
  AsyncByteQueue,
  type RecordBatch,
  RecordBatchFileWriter,
  RecordBatchStreamWriter,
  type RecordBatchWriter,
  type Schema,
} from "apache-arrow";

/** The first byte of a message that claims eight. */
const UNFINISHED_MESSAGE = Uint8Array.of(0xff, 0xff, 0xff, 0xff, 8, 0, 0, 0, 0);

/** Arrow's writers take only their own kind of queue. This one just collects. */
class Pieces extends AsyncByteQueue {
  readonly written: Uint8Array[] = [];

  override write(piece: Uint8Array): void {
    this.written.push(piece);
  }
}

/** Arrow's file format for a file, and its stream format for a pipe. */
export class ArrowEncoder {
  private readonly pieces = new Pieces();
  private readonly writer: RecordBatchWriter;

  constructor(schema: Schema, toFile: boolean) {
    this.writer = toFile ? new RecordBatchFileWriter() : new RecordBatchStreamWriter();
    this.writer.reset(this.pieces, schema);
  }

  encode(batch: RecordBatch): Uint8Array[] {
    this.writer.write(batch);
    return this.take();
  }

  finish(): Uint8Array[] {
    this.writer.finish();
    return this.take();
  }

  /** A stream that just stops after a batch reads as complete. */
  spoil(): Uint8Array[] {
    return [UNFINISHED_MESSAGE];
  }

  private take(): Uint8Array[] {
    return [Buffer.concat(this.pieces.written.splice(0))];
  }
}
