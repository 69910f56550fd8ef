import { ShardwiseError } from "../errors.js";
import type { Chunk, Failure } from "./messages.js";

const ABI_VERSION = 1;
const LARGEST_ARGUMENT = 2 ** 31 - 1;

export enum ScanStatus {
  NeedsInput = 0,
  BatchReady = 1,
  Done = 2,
  Failed = 3,
  InputEnded = 4,
}

interface Exports {
  memory: WebAssembly.Memory;
  abiVersion(): number;
  callInput(length: number): number;
  call(): number;
  scanInput(length: number): number;
  scanAdvance(length: number): ScanStatus;
  scanTask(): number;
  scanBatch(): number;
  loadRows(left: number): number;
  loadFits(rows: number, length: number): number;
  loadInput(length: number): number;
  loadAdvance(length: number): ScanStatus;
  loadNext(): ScanStatus;
  loadChunk(): number;
}

/** A batch that can lay itself out in the core's memory. */
interface Packed {
  rows: number;
  byteLength: number;
  copyTo(memory: Uint8Array, place: number): void;
}

/** One instance of the WASM module. It has at most one scan and one load open. */
export class Core {
  private readonly exports: Exports;

  constructor(module: WebAssembly.Module) {
    this.exports = new WebAssembly.Instance(module).exports as unknown as Exports;
    if (this.exports.abiVersion() !== ABI_VERSION) {
      throw new ShardwiseError("INSTALL_INCOMPLETE", "the WASM core is of another version. Install Shardwise again.");
    }
  }

  /** The instance's memory, until the next call. */
  get memory(): ArrayBuffer {
    return this.exports.memory.buffer;
  }

  /** Throws the core's coded error, if it gives one. */
  call<Reply>(op: string, members: object = {}): Reply {
    const bytes = new TextEncoder().encode(JSON.stringify({ op, ...members }));
    this.write(this.exports.callInput(bytes.length), bytes);
    const place = this.exports.call();
    const length = new DataView(this.memory).getInt32(place, true);
    const reply = JSON.parse(new TextDecoder().decode(new Uint8Array(this.memory, place + 4, length))) as Reply & {
      error?: Failure;
    };
    if (reply.error) throw new ShardwiseError(reply.error.code, reply.error.message, reply.error.retryable);
    return reply;
  }

  /** Gives the open scan more input, or with none lets it go on after a batch. */
  advance(bytes?: Uint8Array): ScanStatus {
    if (bytes?.length) this.write(this.exports.scanInput(bytes.length), bytes);
    return this.exports.scanAdvance(bytes?.length ?? 0);
  }

  /** Which of the scan's tasks needs input, or has ended. */
  task(): number {
    return this.exports.scanTask();
  }

  /** The place of the ready batch's description. */
  batch(): number {
    return this.exports.scanBatch();
  }

  /** Has `pack` make the open load's next batch, of the size that the core wants, from the rows that are `left`. */
  cut<Batch extends Packed>(left: number, pack: (rows: number) => Batch): Batch {
    for (;;) {
      const batch = pack(this.exports.loadRows(Math.min(left, LARGEST_ARGUMENT)));
      if (this.exports.loadFits(batch.rows, Math.min(batch.byteLength, LARGEST_ARGUMENT))) return batch;
    }
  }

  /** Gives the open load a batch, or with none ends its last chunk. */
  encode(batch: Packed | undefined): ScanStatus {
    if (batch) {
      const place = checked(this.exports.loadInput(Math.min(batch.byteLength, LARGEST_ARGUMENT)));
      batch.copyTo(new Uint8Array(this.memory), place);
    }
    return this.exports.loadAdvance(batch?.byteLength ?? 0);
  }

  /** After a chunk: whether another is ready. */
  nextChunk(): ScanStatus {
    return this.exports.loadNext();
  }

  /** The load's ready chunk, in the instance's memory. `target` is the place of its table in the script. */
  chunk(): Chunk & { target: number } {
    const place = this.exports.loadChunk();
    const [length = 0, rows = 0, target = 0] = new Int32Array(this.memory, place, 3);
    return { bytes: new Uint8Array(this.memory, place + 12, length), rows, target };
  }

  private write(place: number, bytes: Uint8Array): void {
    new Uint8Array(this.memory).set(bytes, checked(place));
  }
}

function checked(place: number): number {
  if (place === 0) throw new ShardwiseError("LIMIT_EXCEEDED", "a request or a row is too large. Make it smaller.");
  return place;
}
