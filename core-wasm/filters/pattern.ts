import { CharCode } from "../values/characters";

export const ANY_CHARACTER = -1;
export const ANY_TEXT = -2;

function isContinuation(position: i32): bool {
  return (load<u8>(position) & 0xc0) == 0x80;
}

/** A LIKE pattern over UTF-8. Each item is a byte, `ANY_CHARACTER` or `ANY_TEXT`. */
export class Pattern {
  readonly items: i32[] = [];

  /** Text with no wildcards of its own, and `ANY_TEXT` at either or both ends. */
  static around(text: ArrayBuffer, openStart: bool, openEnd: bool): Pattern {
    const pattern = new Pattern();
    const bytes = Uint8Array.wrap(text);
    if (openStart) pattern.add(ANY_TEXT);
    for (let i = 0; i < bytes.length; i++) pattern.add(bytes[i]);
    if (openEnd) pattern.add(ANY_TEXT);
    return pattern;
  }

  /** As in Spark, a backslash escapes only `%`, `_` and itself. Gives null if it does anything else. */
  static parse(like: ArrayBuffer): Pattern | null {
    const pattern = new Pattern();
    const bytes = Uint8Array.wrap(like);
    for (let i = 0; i < bytes.length; i++) {
      const byte = <i32>bytes[i];
      if (byte != CharCode.Backslash) {
        pattern.add(byte == CharCode.Percent ? ANY_TEXT : byte == CharCode.Underscore ? ANY_CHARACTER : byte);
      } else if (++i < bytes.length && "%_\\".includes(String.fromCharCode(bytes[i]))) {
        pattern.add(bytes[i]);
      } else {
        return null;
      }
    }
    return pattern;
  }

  get openStart(): bool {
    return this.items.length > 0 && this.items[0] == ANY_TEXT;
  }

  get openEnd(): bool {
    return this.items.length > 0 && this.items[this.items.length - 1] == ANY_TEXT;
  }

  /** The bytes between the open ends. Null if there is a wildcard among them. */
  fixedPart(): ArrayBuffer | null {
    const inner = this.items.slice(this.openStart ? 1 : 0, this.items.length - (this.openEnd ? 1 : 0));
    const bytes = new Uint8Array(inner.length);
    for (let i = 0; i < inner.length; i++) {
      if (inner[i] < 0) return null;
      bytes[i] = <u8>inner[i];
    }
    return bytes.buffer;
  }

  /** For `LIKE ... ESCAPE '!'`. A backslash would mean different things to different databases. */
  toLike(): string {
    const bytes = new Uint8Array(this.items.length * 2);
    let length = 0;
    for (let i = 0; i < this.items.length; i++) {
      const item = this.items[i];
      if (item == CharCode.Percent || item == CharCode.Underscore || item == CharCode.Bang)
        bytes[length++] = <u8>CharCode.Bang;
      bytes[length++] = <u8>(item == ANY_TEXT ? CharCode.Percent : item == ANY_CHARACTER ? CharCode.Underscore : item);
    }
    return String.UTF8.decodeUnsafe(bytes.dataStart, length);
  }

  /** Only the latest `ANY_TEXT` ever needs to take more, so there is no deep backtracking. */
  matches(position: i32, end: i32): bool {
    const items = this.items;
    let next = 0;
    let retryItem = -1;
    let retryPosition = 0;
    while (position < end) {
      const item = next < items.length ? unchecked(items[next]) : 256;
      if (item == ANY_TEXT) {
        retryItem = ++next;
        retryPosition = position;
        if (next == items.length) return true;
      } else if (item == ANY_CHARACTER || item == <i32>load<u8>(position)) {
        next++;
        do position++;
        while (item == ANY_CHARACTER && position < end && isContinuation(position));
      } else if (retryItem >= 0) {
        do retryPosition++;
        while (retryPosition < end && isContinuation(retryPosition));
        next = retryItem;
        position = retryPosition;
      } else {
        return false;
      }
    }
    return next == items.length || (next == items.length - 1 && this.openEnd);
  }

  private add(item: i32): void {
    if (item != ANY_TEXT || !this.openEnd) this.items.push(item);
  }
}
