import { ByteCursor } from "./bytes";
import { epochDay, isRealDate, MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar";
import { CharCode, isDigit } from "./characters";

/** The last year whose microseconds fit 64 bits. */
const MAX_YEAR = 294246;

function readNumber(cursor: ByteCursor, fewestDigits: i32, mostDigits: i32): i32 {
  let value = 0;
  let digits = 0;
  for (; digits < mostDigits && isDigit(cursor.peek()); digits++) {
    value = value * 10 + cursor.peek() - CharCode.Zero;
    cursor.position++;
  }
  return digits < fewestDigits ? -1 : value;
}

/** A parser of ISO 8601 dates and times, with its last result. It is reused from value to value. */
@final
export class Moment {
  days: i64 = 0;
  microsOfDay: i64 = 0;
  hasZone: bool = false;
  offsetMicros: i64 = 0;
  /** Whether there were digits finer than a microsecond, other than zeros. */
  cut: bool = false;

  /** Microseconds since the epoch: in UTC if the text had a zone, else as written. */
  get micros(): i64 {
    return this.days * MICROS_PER_DAY + this.microsOfDay - this.offsetMicros;
  }

  /** A date, then perhaps a time, then perhaps a zone. */
  parseTimestamp(cursor: ByteCursor): bool {
    this.reset();
    if (!this.readDate(cursor)) return false;
    if (cursor.atEnd) return true;
    if (!cursor.accept(CharCode.Space) && !cursor.accept(CharCode.UpperT)) return false;
    return this.readTime(cursor, 2) && this.microsOfDay < MICROS_PER_DAY && this.readZone(cursor) && cursor.atEnd;
  }

  parseTime(cursor: ByteCursor): bool {
    this.reset();
    return this.readTime(cursor, 2) && this.microsOfDay < MICROS_PER_DAY && cursor.atEnd;
  }

  /** A signed time that may pass 24 hours. */
  parseDuration(cursor: ByteCursor): bool {
    this.reset();
    const negative = cursor.accept(CharCode.Minus);
    if (!this.readTime(cursor, 6)) return false;
    if (negative) this.microsOfDay = -this.microsOfDay;
    return cursor.atEnd;
  }

  private reset(): void {
    this.days = 0;
    this.microsOfDay = 0;
    this.hasZone = false;
    this.offsetMicros = 0;
    this.cut = false;
  }

  private readDate(cursor: ByteCursor): bool {
    const negative = cursor.accept(CharCode.Minus);
    if (!negative) cursor.accept(CharCode.Plus);
    const digits = readNumber(cursor, 4, 6);
    if (digits < 0 || digits > (negative ? 9999 : MAX_YEAR) || !cursor.accept(CharCode.Minus)) return false;
    const year = negative ? -digits : digits;
    const month = readNumber(cursor, 2, 2);
    if (!cursor.accept(CharCode.Minus)) return false;
    const day = readNumber(cursor, 2, 2);
    if (!isRealDate(year, month, day)) return false;
    this.days = epochDay(year, month, day);
    return true;
  }

  private readTime(cursor: ByteCursor, mostHourDigits: i32): bool {
    const hour = readNumber(cursor, 1, mostHourDigits);
    if (hour < 0 || !cursor.accept(CharCode.Colon)) return false;
    const minute = readNumber(cursor, 2, 2);
    const second = cursor.accept(CharCode.Colon) ? readNumber(cursor, 2, 2) : 0;
    if (minute < 0 || minute > 59 || second < 0 || second > 59) return false;
    this.microsOfDay = (<i64>hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND;
    if (!cursor.accept(CharCode.Dot)) return true;
    for (let unit = 100000; isDigit(cursor.peek()); unit /= 10) {
      const digit = cursor.peek() - CharCode.Zero;
      this.microsOfDay += digit * unit;
      if (unit == 0 && digit != 0) this.cut = true;
      cursor.position++;
    }
    return true;
  }

  private readZone(cursor: ByteCursor): bool {
    cursor.accept(CharCode.Space);
    this.hasZone = !cursor.atEnd;
    if (cursor.atEnd || cursor.accept(CharCode.UpperZ)) return true;
    const negative = cursor.accept(CharCode.Minus);
    if (!negative && !cursor.accept(CharCode.Plus)) return false;
    let seconds = 0;
    for (let unit = 3600; unit > 0 && (unit == 3600 || !cursor.atEnd); unit /= 60) {
      cursor.accept(CharCode.Colon);
      const part = readNumber(cursor, 2, 2);
      if (part < 0 || part > 59) return false;
      seconds += part * unit;
    }
    this.offsetMicros = (negative ? -seconds : seconds) * MICROS_PER_SECOND;
    return true;
  }
}
