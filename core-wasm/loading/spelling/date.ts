import { ByteCursor, EACH_BYTE } from "../../values/bytes";
import { epochDay, isRealDate } from "../../values/calendar";
import { CharCode, isDigit, isLetter, splitWords } from "../../values/characters";
import { readDigits, SpeltClock } from "./clock";
import { beginsWord } from "./words";

const MONTHS = splitWords("january february march april may june july august september october november december");
const ISO_DATE_BYTES = 10;
/** "0000-00-" as one word, and the places of its dashes. */
const ISO_ZEROS: u64 = 0x2d30302d30303030;
const ISO_DASHES: u64 = 0xff0000ff00000000;
const COMPACT_DATE_BYTES = 8;
/** Any leap year, to judge a date whose century is not known yet. */
const SOME_CENTURY = 2000;

export const NO_DAY = i32.MIN_VALUE;

/** In the order of the choices of `dateOrder`. */
export const enum DateOrder {
  DayFirst,
  MonthFirst,
  YearFirst,
}

const cursor = new ByteCursor();

/** Gives 0 if no month is named there. */
function readMonth(): i32 {
  const start = cursor.position;
  while (isLetter(cursor.peek())) cursor.position++;
  const length = cursor.position - start;
  for (let i = 0; i < MONTHS.length && length >= 3; i++) {
    const isShort = length == 3 || (length == 4 && i == 8);
    if ((isShort || length == MONTHS[i].length) && beginsWord(start, length, MONTHS[i])) return i + 1;
  }
  return 0;
}

/** Between the parts of a date whose month is named. */
function skipMarks(): void {
  if (!cursor.accept(CharCode.Minus) && !cursor.accept(CharCode.Slash) && !cursor.accept(CharCode.Dot))
    cursor.accept(CharCode.Comma);
  cursor.accept(CharCode.Space);
}

function twoDigits(word: u64): i32 {
  return <i32>(word & 0xff) * 10 + <i32>((word >> 8) & 0xff);
}

function dayOf(year: i32, month: i32, day: i32): i32 {
  return year >= 1 && isRealDate(year, month, day) ? <i32>epochDay(year, month, day) : NO_DAY;
}

/** A parser of dates and timestamps as people write them, with its last result. It is reused from value to value. */
@final
export class SpeltDate {
  readonly clock: SpeltClock = new SpeltClock();
  hasClock: bool = false;
  /** Whether it starts with two numbers, of which either could be the month. */
  needsOrder: bool = false;
  hasShortYear: bool = false;
  /** Dates with dots have the day first in every country. */
  hasDots: bool = false;
  private year: i32 = 0;
  /** The two as they stand, if it needs an order. */
  private day: i32 = 0;
  private month: i32 = 0;

  /** Only where a date is expected is 20240131 one. It may be of a day that no calendar has. */
  parse(start: i32, length: i32, isExpected: bool): bool {
    cursor.over(start, length);
    this.clock.reset();
    this.needsOrder = false;
    this.hasShortYear = false;
    this.hasDots = false;
    const isCompact = isExpected && length == COMPACT_DATE_BYTES && this.readCompact();
    if (!isCompact && !this.readIso(start, length) && !this.readDate(start)) return false;
    this.hasClock = !cursor.atEnd;
    if (cursor.atEnd) return true;
    cursor.accept(CharCode.Comma);
    return (cursor.accept(CharCode.Space) || cursor.accept(CharCode.UpperT)) && this.clock.parse(cursor);
  }

  /** Days from 1970, or NO_DAY. A short year is the first from `firstYear` on that ends so. */
  days(order: DateOrder, firstYear: i32 = SOME_CENTURY): i32 {
    const isYearFirst = this.needsOrder && order == DateOrder.YearFirst;
    if (isYearFirst && !this.hasShortYear) return NO_DAY;
    let year = isYearFirst ? this.day : this.year;
    if (this.hasShortYear) year = firstYear + ((year - (firstYear % 100) + 100) % 100);
    if (isYearFirst) return dayOf(year, this.month, this.year);
    const isSwapped = this.needsOrder && order == DateOrder.MonthFirst;
    return isSwapped ? dayOf(year, this.day, this.month) : dayOf(year, this.month, this.day);
  }

  /** The usual form, all at once. */
  private readIso(start: i32, length: i32): bool {
    const head = load<u64>(start) ^ ISO_ZEROS;
    const tail = (<u64>load<u16>(start, 8)) ^ (ISO_ZEROS & 0xffff);
    const aboveNine = (head | (head + 6 * EACH_BYTE) | tail | (tail + 0x0606)) & (0xf0 * EACH_BYTE);
    if (length < ISO_DATE_BYTES || aboveNine != 0 || (head & ISO_DASHES) != 0) return false;
    this.year = twoDigits(head) * 100 + twoDigits(head >> 16);
    this.month = twoDigits(head >> 40);
    this.day = twoDigits(tail);
    cursor.position = start + ISO_DATE_BYTES;
    return true;
  }

  private readCompact(): bool {
    this.year = readDigits(cursor, 4, 4);
    this.month = readDigits(cursor, 2, 2);
    this.day = readDigits(cursor, 2, 2);
    return min(this.year, min(this.month, this.day)) >= 0;
  }

  private readDate(start: i32): bool {
    cursor.position = start;
    if (!isDigit(cursor.peek())) return this.readMonthFirst();
    const first = readDigits(cursor, 1, 4);
    const digits = cursor.position - start;
    const mark = cursor.peek();
    const isNumeric = mark == CharCode.Minus || mark == CharCode.Slash || mark == CharCode.Dot;
    if (!isNumeric || cursor.end - cursor.position < 2 || !isDigit(load<u8>(cursor.position, 1)))
      return digits <= 2 && this.readNamedMonth(first);
    cursor.position++;
    this.month = readDigits(cursor, 1, 2);
    this.hasDots = mark == CharCode.Dot;
    if (digits == 3 || !cursor.accept(mark)) return false;
    if (digits == 4) {
      this.year = first;
      this.day = readDigits(cursor, 1, 2);
      // 2024.1.2 is a version.
      return this.day >= 0 && (!this.hasDots || cursor.position - start == ISO_DATE_BYTES);
    }
    this.day = first;
    this.needsOrder = true;
    // So is 1.2.10.
    return this.readYear() && !(this.hasDots && this.hasShortYear && cursor.position - start < COMPACT_DATE_BYTES);
  }

  private readMonthFirst(): bool {
    this.month = readMonth();
    if (this.month == 0) return false;
    skipMarks();
    this.day = readDigits(cursor, 1, 2);
    const end = cursor.position;
    skipMarks();
    return cursor.position > end && this.readYear();
  }

  private readNamedMonth(day: i32): bool {
    this.day = day;
    skipMarks();
    this.month = readMonth();
    skipMarks();
    return this.month > 0 && this.readYear();
  }

  private readYear(): bool {
    const start = cursor.position;
    this.year = readDigits(cursor, 2, 4);
    this.hasShortYear = cursor.position - start == 2;
    return this.hasShortYear || cursor.position - start == 4;
  }
}
