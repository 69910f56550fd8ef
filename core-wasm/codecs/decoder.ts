import { Cause } from "../errors/cause";
import { DATA_MALFORMED, LIMIT_EXCEEDED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Status } from "../stages/stage";
import { Batch } from "./batch";
import { grownCapacity, release, resize } from "./buffer";

/** A row is held twice, as input and as output, in a memory of at most 2 GiB. */
const MAX_ROW_BYTES = 256 * 1024 * 1024;

export function failMalformed(problem: string): void {
  fail(DATA_MALFORMED, `the database's data cannot be decoded: ${problem}. Run the read again.`);
}

/** Whether a row of this stated length can be waited for. If not, the call has failed. */
export function checkRowLength(length: i32): bool {
  if (length < 0) {
    failMalformed("a row has a negative length");
  } else if (length > MAX_ROW_BYTES) {
    fail(LIMIT_EXCEEDED, "a row is larger than 256 MiB. Leave its large column out, or read it in parts with a query.");
  }
  return length >= 0 && length <= MAX_ROW_BYTES;
}

/** Turns a stream of bytes, cut anywhere, into rows of a batch. */
export abstract class Decoder {
  /** What the server said in place of more rows, if it did. */
  complaint: Cause | null = null;
  /** The input that is not decoded yet. */
  protected position: i32 = 0;
  protected end: i32 = 0;
  private buffer: i32 = 0;
  private capacity: i32 = 0;

  constructor(readonly batch: Batch) {}

  /** Where the host may put up to `length` more bytes. */
  reserve(length: i32): i32 {
    const pending = this.end - this.position;
    if (this.position != this.buffer) memory.copy(this.buffer, this.position, pending);
    if (pending + length > this.capacity) {
      this.capacity = grownCapacity(pending + length);
      this.buffer = resize(this.buffer, this.capacity);
    }
    this.position = this.buffer;
    this.end = this.buffer + pending;
    return this.end;
  }

  /** Takes `length` bytes from the reserved place. False if there was no room for so many. */
  receive(length: i32): bool {
    if (length < 0 || length > this.buffer + this.capacity - this.end) return false;
    this.end += length;
    return true;
  }

  /** Decodes until the batch is full, the input runs out or the stream ends. */
  abstract decode(): Status;

  free(): void {
    release(this.buffer);
  }
}
