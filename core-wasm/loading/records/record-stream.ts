import { Scratch } from "../../codecs/scratch";
import { REQUEST_INVALID } from "../../errors/codes";
import { fail, failed, takeFailure } from "../../errors/failure";
import { Json } from "../../json/json";
import { Status } from "../../stages/stage";
import { Stream } from "../../stages/stream";
import { RowReader } from "./row-reader";

/** A record's length and its line. The last has the length -1, and the number of lines. */
const HEAD_BYTES = 8;

function cellsEndAt(start: i32, end: i32): bool {
  let place = start;
  while (end - place >= 4) place += 4 + min(<i32>(load<u32>(place) >> 2), end - place);
  return place == end;
}

/** One pass over the records of one part of a file (docs/wasm-boundary.md). */
export abstract class RecordStream extends Stream {
  /** The rows so far, with the one at hand. */
  protected rows: i64 = 0;
  protected emptyRows: i64 = 0;
  /** That of the row at hand, counted from the part's start. At the end, how many it has. */
  protected line: i32 = 0;
  /** The cells of the row at hand. */
  protected recordStart: i32 = 0;
  protected recordEnd: i32 = 0;
  private readonly buffer: Scratch = new Scratch();
  private position: i32 = 0;
  private end: i32 = 0;
  private reserved: i32 = 0;
  private hasEnded: bool = false;
  private error: Json | null = null;

  constructor(protected readonly reader: RowReader) {
    super();
  }

  /** Gives NeedsInput to go on. */
  protected abstract take(): Status;

  protected abstract result(): Json;

  /** Called before more rows are taken. */
  protected resume(): void {}

  /** Called when no row is left, until it gives Done. */
  protected finish(): Status {
    return Status.Done;
  }

  reserve(length: i32): i32 {
    const pending = this.end - this.position;
    if (this.position > 0) memory.copy(this.buffer.place, this.buffer.place + this.position, pending);
    this.position = 0;
    this.end = pending;
    this.reserved = length;
    return this.buffer.reserve(pending + length) + pending;
  }

  advance(length: i32): Status {
    if (length < 0 || length > this.reserved) fail(REQUEST_INVALID, "more bytes were given than were reserved.");
    else this.end += length;
    this.reserved = 0;
    this.resume();
    const status = this.error || failed() ? Status.Failed : this.takeRows();
    if (failed()) this.error = takeFailure();
    return this.error ? Status.Failed : status;
  }

  describeBatch(): i32 {
    return 0;
  }

  close(): Json {
    this.buffer.free();
    const result = this.result();
    const error = this.error;
    return error ? Json.object().set("error", error) : result;
  }

  private takeRows(): Status {
    let status = Status.NeedsInput;
    while (status == Status.NeedsInput && !this.hasEnded && this.end - this.position >= HEAD_BYTES) {
      const head = this.buffer.place + this.position;
      const length = load<i32>(head);
      if (length > this.end - this.position - HEAD_BYTES) break;
      this.line = load<i32>(head, 4);
      status = length < 0 ? Status.Done : this.takeRecord(head + HEAD_BYTES, length);
      this.hasEnded = status == Status.Done;
    }
    return this.hasEnded ? this.finish() : status;
  }

  private takeRecord(start: i32, length: i32): Status {
    this.recordStart = start;
    this.recordEnd = start + length;
    this.position += HEAD_BYTES + length;
    if (!cellsEndAt(start, start + length)) {
      fail(REQUEST_INVALID, "a record's cells do not end where it does.");
      return Status.Failed;
    }
    if (!this.reader.read(start, start + length)) {
      this.emptyRows++;
      return Status.NeedsInput;
    }
    this.rows++;
    return this.take();
  }
}
