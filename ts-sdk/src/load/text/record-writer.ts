export enum CellKind {
  Bare,
  Quoted,
  Null,
  Fault,
}

export const MOST_RECORD_BYTES = 128 * 1024 * 1024;

const HEAD_BYTES = 8;
const END_OF_RECORDS = -1;
/** Up to here a loop beats a call into Node. */
const SHORT_CELL = 48;

/** Writes what a parser finds in the core's format for records (docs/wasm-boundary.md). */
export class RecordWriter {
  private buffer = Buffer.allocUnsafeSlow(1 << 20);
  private view = new DataView(this.buffer.buffer);
  private length = 0;
  /** Where the open record starts, or -1. */
  private start = -1;

  get isOpen(): boolean {
    return this.start >= 0;
  }

  get openBytes(): number {
    return this.isOpen ? this.length - this.start : 0;
  }

  open(line: number): void {
    this.reserve(HEAD_BYTES);
    this.start = this.length;
    this.view.setInt32(this.length + 4, line, true);
    this.length += HEAD_BYTES;
  }

  /** Each character of `bytes` stands for one byte. */
  addBytes(kind: CellKind, bytes: string): void {
    const count = bytes.length;
    this.reserve(4 + count);
    this.view.setUint32(this.length, count * 4 + kind, true);
    const { buffer } = this;
    const start = this.length + 4;
    if (count > SHORT_CELL) buffer.write(bytes, start, "latin1");
    else for (let i = 0; i < count; i++) buffer[start + i] = bytes.charCodeAt(i);
    this.length = start + count;
  }

  addText(kind: CellKind, text: string): void {
    this.reserve(4 + Buffer.byteLength(text));
    const count = this.buffer.write(text, this.length + 4);
    this.view.setUint32(this.length, count * 4 + kind, true);
    this.length += 4 + count;
  }

  close(): void {
    this.view.setInt32(this.start, this.length - this.start - HEAD_BYTES, true);
    this.start = -1;
  }

  /** Between two records. It holds until the next `take`. */
  mark(): number {
    return this.length;
  }

  rewind(mark: number): void {
    this.length = mark;
    this.start = -1;
  }

  /** Ends the open record, or else a new one, with a fault. `line` has the bytes of a line that could not be parsed. */
  fail(lineNumber: number, fault: string, line?: string): void {
    if (!this.isOpen) this.open(lineNumber);
    this.view.setInt32(this.start + 4, lineNumber, true);
    this.addText(CellKind.Fault, fault);
    if (line !== undefined) this.addBytes(CellKind.Bare, line);
    this.close();
  }

  end(lines: number): void {
    this.open(lines);
    this.view.setInt32(this.start, END_OF_RECORDS, true);
    this.start = -1;
  }

  /** The whole records since the last call, in memory of their own. */
  take(): Uint8Array<ArrayBuffer> {
    const end = this.isOpen ? this.start : this.length;
    const records = new Uint8Array(this.buffer.subarray(0, end));
    this.buffer.copyWithin(0, end, this.length);
    this.length -= end;
    if (this.isOpen) this.start = 0;
    return records;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.ceil((this.length + more) * 1.5));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** Turns text, cut anywhere, into records. */
export interface RecordParser {
  /** The line that it has reached. */
  readonly line: number;
  /** Gives false once it can go no further. Without a chunk, the text has ended. */
  feed(chunk?: Buffer): boolean;
}
