import { UNLIMITED } from "../../encoding/shape";
import { quoted } from "../../errors/wording";
import { DataType, TypeId } from "../../types/data-type";
import { MAX_DECIMAL_DIGITS } from "../../values/decimal";
import { floatDigits } from "../../writing/fit";
import { FileOptions } from "../file-options";
import { DateOrder } from "../spelling/date";
import { Evidence, Example, Sign } from "./evidence";
import { Expected } from "./expectations";
import { Habits, placeOf } from "./habits";
import { Reading } from "./reading";

/** What every database's decimals hold, and Spark's fastest ones. */
const USUAL_DIGITS = 18;
const MOST_PORTABLE_DIGITS = 27;
const VAGUE_PLACES = 3;
const ORDER_WORDS = ["day first", "month first", "year first"];

/** The digits of a column's numbers, once their decimal mark is known. */
class Size {
  wholeDigits: i32;
  places: i32;
  bits: i32;

  constructor(evidence: Evidence, hasDecimalComma: bool) {
    const decimal = evidence.size(hasDecimalComma ? Sign.VagueCommaDigits : Sign.VagueDotDigits);
    const grouped = evidence.size(hasDecimalComma ? Sign.VagueDotDigits : Sign.VagueCommaDigits);
    this.wholeDigits = max(
      evidence.size(Sign.WholeDigits),
      grouped > 0 ? max(decimal, grouped + VAGUE_PLACES) : decimal,
    );
    this.places = max(evidence.size(Sign.Places), decimal > 0 ? VAGUE_PLACES : 0);
    this.bits = max(evidence.size(Sign.Bits), grouped > 1 ? 32 : grouped > 0 ? 16 : 0);
  }

  get digits(): i32 {
    return max(this.wholeDigits + this.places, 1);
  }

  get smallestInteger(): DataType {
    return new DataType(
      this.bits <= 8 ? TypeId.Int8 : this.bits <= 16 ? TypeId.Int16 : this.bits <= 32 ? TypeId.Int32 : TypeId.Int64,
    );
  }
}

/** Chooses how to read each column. A type that is guessed holds every one of its values as it stands. */
export class Chooser {
  /** Whether a column needs doubles, and its long numbers have yet to be checked. */
  needsDoublesChecked: bool = false;
  readonly warnings: string[] = [];

  /** `isTight` asks for the smallest types. With `evolves`, the table's columns give way to the data's. */
  constructor(
    private readonly habits: Habits,
    private readonly options: FileOptions,
    private readonly isTight: bool,
    private readonly evolves: bool,
  ) {}

  choose(name: string, evidence: Evidence, expected: Expected | null): Reading {
    const reading = new Reading(name);
    if (expected && this.follows(expected, evidence)) this.follow(reading, evidence, expected);
    else if (evidence.has(Sign.Value)) this.guess(reading, evidence, this.isTight || expected !== null);
    return reading;
  }

  /** Values that are all of another kind are left to the write, which makes numbers of booleans, for one. */
  private follows(expected: Expected, evidence: Evidence): bool {
    const areMilliseconds = evidence.isAll(Sign.Number) && evidence.size(Sign.Bits) > 32 && !evidence.has(Sign.Places);
    if (this.options.isJob && expected.type.isTimestamp && !expected.isGiven && areMilliseconds) return false;
    if (expected.isGiven || !expected.type.isNumber || !evidence.has(Sign.Value)) return true;
    if (evidence.isAll(Sign.Date) || evidence.isAll(Sign.Boolean)) return false;
    return !(this.evolves && this.areNumbers(evidence) && !expected.type.isFloat);
  }

  private follow(reading: Reading, evidence: Evidence, expected: Expected): void {
    const type = expected.type;
    reading.type = type;
    reading.typeName = expected.databaseType;
    if (type.isNumber) this.settleMark(reading, evidence);
    if (type.isCalendar) this.settleOrder(reading, evidence);
    if (type.id == TypeId.Decimal && !expected.isGiven) this.fitDecimal(reading, evidence, expected);
    if (type.isTimestamp && evidence.has(Sign.Date)) {
      const isZoned = evidence.get(Sign.Zone) * 2 > evidence.get(Sign.Date);
      reading.type = new DataType(isZoned ? TypeId.TimestampTz : TypeId.Timestamp);
    }
    if (type.isFloat && evidence.size(Sign.SignificantDigits) > floatDigits(type.id)) {
      const problem = `Column ${quoted(reading.name)} has more digits than ${expected.databaseType} is sure to keep`;
      this.warnings.push(`${problem}, so each value becomes the nearest that it has.`);
    }
  }

  /** Values that the column cannot hold are then bad rows. Text passes what no decimal of Arrow's can. */
  private fitDecimal(reading: Reading, evidence: Evidence, expected: Expected): void {
    const size = new Size(evidence, reading.hasDecimalComma);
    if (expected.wholeDigits != UNLIMITED) {
      size.wholeDigits = min(size.wholeDigits, expected.wholeDigits);
      size.places = min(size.places, expected.places);
    }
    const isPlain = !reading.hasDecimalComma && !evidence.has(Sign.VagueComma);
    const needsText = size.digits > MAX_DECIMAL_DIGITS || (evidence.has(Sign.Special) && isPlain);
    reading.type = needsText ? new DataType(TypeId.Text) : DataType.decimal(size.digits, size.places);
  }

  private areNumbers(evidence: Evidence): bool {
    const isGiven = this.options.has("decimal");
    const isReal = evidence.has(Sign.PlainlyReal);
    if (!evidence.isAll(Sign.Number) || evidence.has(Sign.Padded) || evidence.isAll(Sign.Special)) return false;
    if (!isReal && (evidence.has(Sign.Exponent) || (evidence.has(Sign.Doubtful) && !isGiven))) return false;
    if (isGiven) return !evidence.has(this.options.text("decimal") == "comma" ? Sign.Point : Sign.Comma);
    return !(evidence.has(Sign.Point) && evidence.has(Sign.Comma));
  }

  private areDates(evidence: Evidence): bool {
    if (!evidence.isAll(Sign.Date) || evidence.has(Sign.TooFine)) return false;
    if (evidence.has(Sign.Zone) && !evidence.isAll(Sign.Zone)) return false;
    return (
      this.options.has("dateOrder") ||
      evidence.has(Sign.ShortYear) ||
      !(evidence.has(Sign.DayFirst) && evidence.has(Sign.MonthFirst))
    );
  }

  private guess(reading: Reading, evidence: Evidence, isTight: bool): void {
    if (evidence.isAll(Sign.Boolean)) {
      reading.type = new DataType(TypeId.Boolean);
    } else if (this.areDates(evidence)) {
      this.settleOrder(reading, evidence);
      const id = evidence.has(Sign.Zone)
        ? TypeId.TimestampTz
        : evidence.has(Sign.Clock)
          ? TypeId.Timestamp
          : TypeId.Date;
      reading.type = new DataType(id);
    } else if (this.areNumbers(evidence)) {
      this.settleMark(reading, evidence);
      reading.type = this.numberType(evidence, new Size(evidence, reading.hasDecimalComma), isTight);
    }
    if (reading.type.id == TypeId.Text) reading.remark = this.whyText(evidence);
  }

  private numberType(evidence: Evidence, size: Size, isTight: bool): DataType {
    const hasSpecials = evidence.has(Sign.Special);
    if (size.places == 0 && size.bits <= 64 && !hasSpecials)
      return isTight ? size.smallestInteger : new DataType(TypeId.Int64);
    const isReal = size.places > 0 || evidence.has(Sign.Exponent);
    const isWide = size.places > USUAL_DIGITS || (isReal && size.digits > MOST_PORTABLE_DIGITS);
    if ((hasSpecials || isWide) && !evidence.has(Sign.NoDouble)) {
      if (evidence.has(Sign.MaybeDouble)) this.needsDoublesChecked = true;
      return new DataType(TypeId.Float64);
    }
    if (hasSpecials || size.digits > MAX_DECIMAL_DIGITS) return new DataType(TypeId.Text);
    return DataType.decimal(isTight ? size.digits : max(size.digits, USUAL_DIGITS), size.places);
  }

  private whyText(evidence: Evidence): string {
    const example = evidence.example(Example.Text);
    const kind = evidence.has(Sign.Number) ? "numbers" : evidence.has(Sign.Date) ? "dates" : "";
    if (kind == "") return "";
    if (example.isNull) return `kept as text, since no one type holds these ${kind} unchanged`;
    return `kept as text for ${quoted(example.getText("text"))} in ${placeOf(example)}`;
  }

  private settleMark(reading: Reading, evidence: Evidence): void {
    reading.hasDecimalComma = this.habits.hasDecimalComma(reading.name, evidence);
    if (reading.hasDecimalComma && (evidence.has(Sign.Comma) || evidence.has(Sign.VagueComma)))
      reading.remark = "decimal comma";
    else if (evidence.has(reading.hasDecimalComma ? Sign.VagueDot : Sign.VagueComma))
      reading.remark = "grouped thousands";
  }

  private settleOrder(reading: Reading, evidence: Evidence): void {
    const order: DateOrder = this.habits.orderOf(reading.name, evidence);
    reading.order = order;
    reading.firstYear = this.habits.firstYearOf(reading.name, evidence);
    if (evidence.has(Sign.Ordered)) reading.remark = ORDER_WORDS[order];
  }
}
