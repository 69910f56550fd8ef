import { ByteCursor } from "../../values/bytes";
import { MICROS_PER_SECOND } from "../../values/calendar";
import { CharCode, isDigit } from "../../values/characters";
import { isWord } from "./words";

/** Gives -1 for fewer than `fewest` digits. */
export function readDigits(cursor: ByteCursor, fewest: i32, most: i32): i32 {
  const first = cursor.position;
  let value = 0;
  for (; cursor.position - first < most && isDigit(cursor.peek()); cursor.position++) {
    value = value * 10 + cursor.peek() - CharCode.Zero;
  }
  return cursor.position - first < fewest ? -1 : value;
}

function acceptWord(cursor: ByteCursor, word: string): bool {
  const isThere = cursor.end - cursor.position >= word.length && isWord(cursor.position, word.length, word);
  if (isThere) cursor.position += word.length;
  return isThere;
}

/** A time of day with 12 or 24 hours, and perhaps a zone. */
@final
export class SpeltClock {
  /** From midnight. With a zone they are in UTC, and so may lie outside the day. */
  micros: i64 = 0;
  hasZone: bool = false;
  /** Whether it has digits finer than a microsecond, other than zeros. */
  isTooFine: bool = false;

  reset(): void {
    this.micros = 0;
    this.hasZone = false;
    this.isTooFine = false;
  }

  /** It must be all that the cursor has left. */
  parse(cursor: ByteCursor): bool {
    let hour = readDigits(cursor, 1, 2);
    const minute = cursor.accept(CharCode.Colon) ? readDigits(cursor, 2, 2) : -1;
    const hasSeconds = cursor.accept(CharCode.Colon);
    const second = hasSeconds ? readDigits(cursor, 2, 2) : 0;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59) return false;
    if (hasSeconds && (cursor.accept(CharCode.Dot) || cursor.accept(CharCode.Comma))) this.readFraction(cursor);
    cursor.accept(CharCode.Space);
    const isLate = acceptWord(cursor, "pm");
    if (isLate || acceptWord(cursor, "am")) {
      if (hour < 1 || hour > 12) return false;
      hour = (hour % 12) + (isLate ? 12 : 0);
      cursor.accept(CharCode.Space);
    }
    this.micros += <i64>(hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND;
    this.hasZone = !cursor.atEnd;
    return cursor.atEnd || this.readZone(cursor);
  }

  private readFraction(cursor: ByteCursor): void {
    for (let unit = 100000; isDigit(cursor.peek()); unit /= 10, cursor.position++) {
      const digit = cursor.peek() - CharCode.Zero;
      this.micros += digit * unit;
      if (unit == 0 && digit != 0) this.isTooFine = true;
    }
  }

  private readZone(cursor: ByteCursor): bool {
    if (acceptWord(cursor, "z") || acceptWord(cursor, "utc") || acceptWord(cursor, "gmt")) return cursor.atEnd;
    const sign = cursor.peek();
    if (!cursor.accept(CharCode.Plus) && !cursor.accept(CharCode.Minus)) return false;
    const hours = readDigits(cursor, 2, 2);
    cursor.accept(CharCode.Colon);
    const minutes = cursor.atEnd ? 0 : readDigits(cursor, 2, 2);
    const offset = <i64>(hours * 3600 + minutes * 60) * MICROS_PER_SECOND;
    this.micros += sign == CharCode.Plus ? -offset : offset;
    return hours >= 0 && hours <= 18 && minutes >= 0 && minutes <= 59 && cursor.atEnd;
  }
}
