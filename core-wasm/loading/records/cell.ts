import { CharCode, isSpace } from "../../values/characters";

/** The low two bits of a cell's first word. */
export const enum CellKind {
  /** Without quotes; or in JSON a number, true or false. */
  Bare,
  Quoted,
  Null,
  /** The parser could go no further. */
  Fault,
}

/** One cell of the row at hand. It is reused from row to row. */
@final
export class Cell {
  kind: CellKind = CellKind.Null;
  start: i32 = 0;
  length: i32 = 0;

  /** Reads the cell whose first word is at `place`, and gives the place after it. */
  read(place: i32): i32 {
    const word = load<u32>(place);
    this.kind = word & 3;
    this.start = place + 4;
    this.length = word >> 2;
    return this.start + this.length;
  }

  get isNull(): bool {
    return this.kind == CellKind.Null;
  }

  get text(): string {
    return String.UTF8.decodeUnsafe(this.start, this.length);
  }

  /** DOS ends a file with the byte 26. */
  get isBlank(): bool {
    for (let i = 0; i < this.length; i++) {
      const code = <i32>load<u8>(this.start + i);
      if (!isSpace(code) && code != 26) return false;
    }
    return true;
  }

  equals(bytes: ArrayBuffer): bool {
    return this.length == bytes.byteLength && memory.compare(this.start, changetype<usize>(bytes), this.length) == 0;
  }

  trim(): void {
    while (this.length > 0 && isSpace(load<u8>(this.start + this.length - 1))) this.length--;
    for (; this.length > 0 && isSpace(load<u8>(this.start)); this.length--) this.start++;
  }

  /** A parser takes a quote after a space for a part of the value. */
  unquote(): void {
    const last = this.start + this.length - 1;
    if (this.length < 2 || <i32>load<u8>(this.start) != CharCode.DoubleQuote) return;
    let closing = this.start + 1;
    while (closing <= last && <i32>load<u8>(closing) != CharCode.DoubleQuote) closing++;
    if (closing != last) return;
    this.kind = CellKind.Quoted;
    this.start++;
    this.length -= 2;
  }
}

/** What is wrong with a row whatever its columns' types. */
export class Fault {
  constructor(
    readonly column: string,
    readonly reason: string,
    /** Whether it cannot be told where the next row starts. */
    readonly isFinal: bool = false,
  ) {}
}
