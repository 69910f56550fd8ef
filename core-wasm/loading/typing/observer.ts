import { DOUBLE_DIGITS } from "../../encoding/shape";
import { DataType, TypeId } from "../../types/data-type";
import { DecimalFit, Unscaled } from "../../values/decimal";
import { shortestDecimal } from "../../values/float-text";
import { NumberText } from "../../values/number-text";
import { Cell, CellKind } from "../records/cell";
import { DateOrder, NO_DAY, SpeltDate } from "../spelling/date";
import { Convention, SpeltNumber } from "../spelling/number";
import { NO_BOOLEAN, spelledBoolean } from "../spelling/words";
import { Evidence, Example, Sign } from "./evidence";

const MOST_DOUBLE_DIGITS = 17;
/** Doubles keep all their digits between 10 to this power and its inverse. */
const DOUBLE_RANGE = 307;
const LONGEST_EXAMPLE = 200;

const number = new SpeltNumber();
const date = new SpeltDate();
const unscaled = new Unscaled();

function bitsOfInteger(): i32 {
  if (number.toUnscaled(0, unscaled) != DecimalFit.Exact || !unscaled.fitsInteger) return 128;
  const value = unscaled.signedLow;
  return 65 - <i32>clz(value < 0 ? ~value : value);
}

function survivesAsDouble(): bool {
  const written = NumberText.parse(number.text);
  const value = number.toDouble();
  if (!written || !isFinite(value)) return false;
  const kept = shortestDecimal(value, false);
  return kept.significant == written.significant && kept.magnitude == written.magnitude;
}

/** Looks at each value of one column. */
@final
export class Observer {
  readonly evidence: Evidence = new Evidence();
  private readonly expectsNumber: bool;
  private readonly expectsDate: bool;
  private readonly expectsBoolean: bool;
  private mayBeNumber: bool;
  private mayBeDate: bool;
  private mayBeBoolean: bool;

  /** `expected` is the type that the table or the user gives it. */
  constructor(
    expected: DataType | null,
    private readonly isJson: bool,
    private readonly checksDoubles: bool,
  ) {
    this.expectsNumber = expected !== null && expected.isNumber;
    this.expectsDate = expected !== null && expected.isCalendar;
    this.expectsBoolean = expected !== null && expected.id == TypeId.Boolean;
    const isOpen = !expected || expected.isNumber || expected.isCalendar || expected.id == TypeId.Boolean;
    this.mayBeNumber = isOpen;
    this.mayBeDate = isOpen;
    this.mayBeBoolean = isOpen;
  }

  observe(cell: Cell, line: i32): void {
    if (cell.isNull) return;
    cell.trim();
    // In JSON an empty string is never the way to write NULL.
    const isString = this.isJson && cell.kind == CellKind.Quoted;
    if (cell.length == 0 && !isString) return;
    this.evidence.add(Sign.Value);
    if (this.expectsNumber || (this.mayBeNumber && !isString))
      this.mayBeNumber = this.observeNumber(cell, line) && this.mayBeNumber;
    else this.mayBeNumber = false;
    if (this.expectsDate || this.mayBeDate) this.mayBeDate = this.observeDate(cell, line) && this.mayBeDate;
    if (this.expectsBoolean || (this.mayBeBoolean && !isString))
      this.mayBeBoolean = this.observeBoolean(cell) && this.mayBeBoolean;
    else this.mayBeBoolean = false;
    if (!this.mayBeNumber && !this.mayBeDate && !this.mayBeBoolean) this.note(Example.Text, cell, line);
  }

  private note(kind: Example, cell: Cell, line: i32): void {
    if (!this.evidence.example(kind).isNull) return;
    this.evidence.setExample(kind, String.UTF8.decodeUnsafe(cell.start, min(cell.length, LONGEST_EXAMPLE)), line);
  }

  private observeBoolean(cell: Cell): bool {
    const isBoolean = spelledBoolean(cell.start, cell.length, this.expectsBoolean) != NO_BOOLEAN;
    if (isBoolean) this.evidence.add(Sign.Boolean);
    return isBoolean;
  }

  private observeNumber(cell: Cell, line: i32): bool {
    if (!number.parse(cell.start, cell.length)) return false;
    const evidence = this.evidence;
    evidence.add(Sign.Number);
    if (number.special != 0) {
      evidence.add(Sign.Special);
      return true;
    }
    if (number.isPadded) this.note(Example.Text, cell, line);
    if (number.isPadded) evidence.add(Sign.Padded);
    if (number.isDoubtful) evidence.add(Sign.Doubtful);
    if (number.hasExponent) evidence.add(Sign.Exponent);
    const isLiteral = this.isJson && cell.kind == CellKind.Bare;
    if (number.isPlainlyReal || isLiteral) evidence.add(Sign.PlainlyReal);
    if (number.isVague && !isLiteral) this.observeVague(cell, line);
    else this.measure(isLiteral);
    return true;
  }

  private observeVague(cell: Cell, line: i32): void {
    const isDot = number.convention == Convention.VagueDot;
    this.evidence.add(isDot ? Sign.VagueDot : Sign.VagueComma);
    this.evidence.raise(isDot ? Sign.VagueDotDigits : Sign.VagueCommaDigits, number.wholeDigits);
    this.note(Example.VagueNumber, cell, line);
  }

  private measure(isLiteral: bool): void {
    const evidence = this.evidence;
    const digits = number.significantDigits;
    if (number.convention != Convention.Either && !isLiteral)
      evidence.add(number.convention == Convention.Point ? Sign.Point : Sign.Comma);
    evidence.raise(Sign.WholeDigits, number.wholeDigits);
    evidence.raise(Sign.Places, number.places);
    evidence.raise(Sign.SignificantDigits, digits);
    // Three digits take less than ten bits, so most numbers cannot raise it.
    if (number.places == 0 && number.wholeDigits * 10 > (evidence.size(Sign.Bits) - 2) * 3)
      evidence.raise(Sign.Bits, bitsOfInteger());
    if (digits <= DOUBLE_DIGITS && abs(digits + number.tens) <= DOUBLE_RANGE) return;
    if (!this.checksDoubles && digits <= MOST_DOUBLE_DIGITS) evidence.add(Sign.MaybeDouble);
    else if (!evidence.has(Sign.NoDouble) && !survivesAsDouble()) evidence.add(Sign.NoDouble);
  }

  private observeDate(cell: Cell, line: i32): bool {
    if (!date.parse(cell.start, cell.length, this.expectsDate)) return false;
    const evidence = this.evidence;
    const dayFirst = date.days(DateOrder.DayFirst);
    const monthFirst = date.needsOrder ? date.days(DateOrder.MonthFirst) : dayFirst;
    const mayBeYearFirst = date.hasShortYear && date.needsOrder && date.days(DateOrder.YearFirst) != NO_DAY;
    if (dayFirst == NO_DAY && monthFirst == NO_DAY && !mayBeYearFirst) return false;
    evidence.add(Sign.Date);
    if (date.needsOrder) this.observeOrder(dayFirst, monthFirst, cell, line);
    if (date.hasShortYear) evidence.add(Sign.ShortYear);
    if (date.hasShortYear) this.note(Example.ShortYear, cell, line);
    if (date.hasClock) evidence.add(Sign.Clock);
    if (date.clock.hasZone) evidence.add(Sign.Zone);
    if (date.clock.isTooFine) this.note(Example.Text, cell, line);
    if (date.clock.isTooFine) evidence.add(Sign.TooFine);
    return true;
  }

  private observeOrder(dayFirst: i32, monthFirst: i32, cell: Cell, line: i32): void {
    this.evidence.add(Sign.Ordered);
    if (date.hasDots) this.evidence.add(Sign.Dotted);
    if (dayFirst == monthFirst) return;
    if (dayFirst == NO_DAY) this.evidence.add(Sign.MonthFirst);
    else if (monthFirst == NO_DAY || date.hasDots) this.evidence.add(Sign.DayFirst);
    else this.evidence.add(Sign.VagueDate);
    if (dayFirst != NO_DAY && monthFirst != NO_DAY) this.note(Example.VagueDate, cell, line);
  }
}
