import { Json } from "../json/json";
import { DataType, TypeId } from "../types/data-type";
import { epochDay, MICROS_PER_DAY } from "../values/calendar";

export const UNLIMITED = -1;

/** Every decimal of so many digits has a double of its own. */
export const DOUBLE_DIGITS = 15;

/** PostgreSQL's least scale is -1000. */
const MOST_END_ZEROS = 1000;

/** What a column can hold unchanged, and the form in which its values are sent. For a list, its elements'. */
export class Shape {
  /** The range of integers, of days or of microseconds. */
  least: i64 = i64.MIN_VALUE;
  most: i64 = i64.MAX_VALUE;
  /** Times are kept in multiples of so many microseconds. */
  step: i64 = 1;
  /** Whether finer digits of a time are dropped, with a warning, and not refused. */
  cutsToMilliseconds: bool = false;
  /** A decimal's digits before and after its point. */
  wholeDigits: i32 = UNLIMITED;
  places: i32 = UNLIMITED;
  /** The most of both together. */
  mostDigits: i32 = UNLIMITED;
  /** With a negative scale, so many of the last whole digits are 0. */
  endZeros: i32 = 0;
  /** Whether decimals are stored as 64-bit integers or as doubles. */
  isApproximate: bool = false;
  mostCharacters: i32 = UNLIMITED;
  mostBytes: i32 = UNLIMITED;
  /** Whether a shorter value would be padded with zero bytes. */
  needsAllBytes: bool = false;
  /** The only texts that it takes, if there are any. */
  labels: string[] = [];
  /** Whether a text is several of them, with commas between. */
  isSetOfLabels: bool = false;
  /** Whether text that looks like a number would be stored as that number. */
  parsesNumbers: bool = false;
  holdsNaN: bool = true;
  holdsInfinity: bool = true;
  holdsZeroCharacter: bool = true;
  /** False where the database would not refuse NULL itself, and yet must not get one. */
  passesNull: bool = true;
  isList: bool = false;

  /** The formats define the names of `wire`. */
  constructor(
    public id: TypeId,
    public wire: string,
  ) {
    if (id >= TypeId.Int8 && id <= TypeId.Int64) this.holdsBits(8 << (id - TypeId.Int8), false);
    if (id == TypeId.Boolean) this.between(0, 1);
    if (id == TypeId.Time) this.between(0, MICROS_PER_DAY - 1);
    if (this.type.isCalendar) this.betweenDays(epochDay(1, 1, 1), epochDay(9999, 12, 31));
  }

  static fromJson(json: Json): Shape {
    const type = DataType.parse(json.getText("type"));
    const shape = new Shape(type ? type.id : TypeId.Decimal, json.getText("wire"));
    shape.between(I64.parseInt(json.getText("least")), I64.parseInt(json.getText("most")));
    shape.step = max(json.getInteger("step"), 1);
    shape.cutsToMilliseconds = json.getFlag("cutsToMilliseconds");
    shape.withDigits(json.getInteger("wholeDigits"), json.getInteger("places"));
    shape.mostDigits = json.getInteger("mostDigits", UNLIMITED);
    shape.endZeros = min(max(json.getInteger("endZeros"), 0), MOST_END_ZEROS);
    shape.isApproximate = json.getFlag("isApproximate");
    shape.mostCharacters = json.getInteger("mostCharacters");
    shape.mostBytes = json.getInteger("mostBytes");
    shape.needsAllBytes = json.getFlag("needsAllBytes");
    shape.labels = json.getTexts("labels");
    shape.isSetOfLabels = json.getFlag("isSetOfLabels");
    shape.parsesNumbers = json.getFlag("parsesNumbers");
    shape.holdsNaN = json.getFlag("holdsNaN");
    shape.holdsInfinity = json.getFlag("holdsInfinity");
    shape.holdsZeroCharacter = json.getFlag("holdsZeroCharacter");
    shape.passesNull = json.getFlag("passesNull");
    shape.isList = json.getFlag("isList");
    return shape;
  }

  /** The kind of its values, without their limits. */
  get type(): DataType {
    return new DataType(this.id);
  }

  between(least: i64, most: i64): Shape {
    this.least = least;
    this.most = most;
    return this;
  }

  holdsBits(bits: i32, unsigned: bool): Shape {
    const most = i64.MAX_VALUE >> (64 - bits - (unsigned ? 1 : 0));
    return this.between(unsigned ? 0 : -most - 1, most);
  }

  betweenDays(first: i64, last: i64): Shape {
    if (this.id == TypeId.Date) return this.between(first, last);
    return this.between(first * MICROS_PER_DAY, (last + 1) * MICROS_PER_DAY - 1);
  }

  withDigits(wholeDigits: i32, places: i32): Shape {
    this.wholeDigits = wholeDigits;
    this.places = places;
    return this;
  }

  /** `digits` counts those of a second's fraction. */
  withFraction(digits: i32): Shape {
    this.step = 1;
    for (let i = digits; i >= 0 && i < 6; i++) this.step *= 10;
    return this;
  }

  finiteOnly(): Shape {
    this.holdsNaN = false;
    this.holdsInfinity = false;
    return this;
  }

  /** Whether it keeps every number that has so many digits before and after its point. */
  holdsDigits(wholeDigits: i32, places: i32): bool {
    if (this.wholeDigits != UNLIMITED && (wholeDigits > this.wholeDigits || places > this.places)) return false;
    if (this.mostDigits != UNLIMITED && wholeDigits + places > this.mostDigits) return false;
    return !this.isApproximate || wholeDigits + places <= (places == 0 ? 18 : DOUBLE_DIGITS);
  }

  toJson(): Json {
    return Json.object()
      .setText("type", this.id == TypeId.Decimal ? "decimal" : this.type.toString())
      .setText("wire", this.wire)
      .setText("least", this.least.toString())
      .setText("most", this.most.toString())
      .setInteger("step", this.step)
      .setFlag("cutsToMilliseconds", this.cutsToMilliseconds)
      .setInteger("wholeDigits", this.wholeDigits)
      .setInteger("places", this.places)
      .setInteger("mostDigits", this.mostDigits)
      .setInteger("endZeros", this.endZeros)
      .setFlag("isApproximate", this.isApproximate)
      .setInteger("mostCharacters", this.mostCharacters)
      .setInteger("mostBytes", this.mostBytes)
      .setFlag("needsAllBytes", this.needsAllBytes)
      .setTexts("labels", this.labels)
      .setFlag("isSetOfLabels", this.isSetOfLabels)
      .setFlag("parsesNumbers", this.parsesNumbers)
      .setFlag("holdsNaN", this.holdsNaN)
      .setFlag("holdsInfinity", this.holdsInfinity)
      .setFlag("holdsZeroCharacter", this.holdsZeroCharacter)
      .setFlag("passesNull", this.passesNull)
      .setFlag("isList", this.isList);
  }
}
