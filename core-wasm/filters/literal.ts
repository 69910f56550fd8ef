import { Json, JsonKind } from "../json/json";
import { DataType, TypeId } from "../types/data-type";
import { ByteCursor, fromHex, isUtf8 } from "../values/bytes";
import { floorDivide, MICROS_PER_DAY } from "../values/calendar";
import { lowerCase } from "../values/characters";
import { DecimalFit, parseDecimal, parseInteger, Unscaled } from "../values/decimal";
import { isFloatText, parseDouble } from "../values/float";
import { Moment } from "../values/moment";
import { Value } from "./value";

/** Where a literal lies among the values of a column's type. */
export enum Place {
  /** It is `value`. */
  At,
  /** It is between `value` and the next one up, as 1.5 is for an integer. */
  JustAbove,
  BelowAll,
  AboveAll,
}

export class Literal {
  constructor(
    readonly place: Place,
    readonly value: Value = new Value(),
  ) {}
}

function beyond(negative: bool): Literal {
  return new Literal(negative ? Place.BelowAll : Place.AboveAll);
}

function exactNumber(text: string, type: DataType): Literal | null {
  const unscaled = new Unscaled();
  const fit = parseDecimal(ByteCursor.overText(text), type.scale, unscaled);
  if (fit == DecimalFit.NotANumber && !isFloatText(text)) return null;
  if (fit == DecimalFit.NotANumber || fit == DecimalFit.TooLarge) return beyond(text.startsWith("-"));
  let value = Value.ofWide(unscaled.signedLow, unscaled.signedHigh);
  // The cut was toward zero, and the place is counted from below.
  if (fit != DecimalFit.Exact && unscaled.negative) value = value.plus(-1);
  if (type.id != TypeId.Decimal && !value.fitsInteger) return beyond(unscaled.negative);
  return new Literal(fit == DecimalFit.Exact ? Place.At : Place.JustAbove, value);
}

function number(text: string, type: DataType): Literal | null {
  if (!type.isFloat) return exactNumber(text, type);
  // Spark widens a float to compare it with any other number.
  return isFloatText(text) ? new Literal(Place.At, Value.ofFloat(parseDouble(text))) : null;
}

function boolean(text: string): Literal | null {
  const index = ["false", "true", "0", "1", "f", "t"].indexOf(lowerCase(text));
  return index >= 0 ? new Literal(Place.At, Value.ofInteger(index % 2)) : null;
}

function micros(count: i64, isCut: bool, type: DataType): Literal {
  if (type.id == TypeId.Time && (count < 0 || count >= MICROS_PER_DAY)) return beyond(count < 0);
  if (type.id != TypeId.Date) return new Literal(isCut ? Place.JustAbove : Place.At, Value.ofInteger(count));
  const isMidnight = count % MICROS_PER_DAY == 0 && !isCut;
  return new Literal(isMidnight ? Place.At : Place.JustAbove, Value.ofInteger(floorDivide(count, MICROS_PER_DAY)));
}

/** As Spark casts text: a date drops the time, and a zoneless timestamp the zone. A typed instant is taken in UTC. */
function moment(text: string, type: DataType, isTimestamp: bool): Literal | null {
  const parsed = new Moment();
  const cursor = ByteCursor.overText(text);
  const isClock = type.id == TypeId.Time || type.id == TypeId.Duration;
  if (!(isClock ? parsed.parseDuration(cursor) : parsed.parseTimestamp(cursor))) return null;
  if (type.id == TypeId.Date && !isTimestamp) return new Literal(Place.At, Value.ofInteger(parsed.days));
  const dropsZone = !isTimestamp && type.id != TypeId.TimestampTz;
  return micros(parsed.micros + (dropsZone ? parsed.offsetMicros : 0), parsed.cut, type);
}

function fromText(text: string, type: DataType): Literal | null {
  if (type.isNumber) return number(text.trim(), type);
  if (type.id == TypeId.Boolean) return boolean(text.trim());
  if (!type.isBytes) return moment(text.trim(), type, false);
  const value = Value.ofBytes(String.UTF8.encode(text));
  return isUtf8(value.start, value.bytes.byteLength) ? new Literal(Place.At, value) : null;
}

function fromTagged(json: Json, type: DataType): Literal | null {
  if (json.has("number")) return fromJson(new Json(JsonKind.Number, json.getText("number")), type);
  if (json.has("timestamp")) return type.isCalendar ? moment(json.getText("timestamp"), type, true) : null;
  if (json.has("clock")) {
    return type.id == TypeId.Time || type.id == TypeId.Duration ? moment(json.getText("clock"), type, false) : null;
  }
  if (json.has("bytes")) {
    const bytes = fromHex(json.getText("bytes"));
    return bytes !== null && type.id == TypeId.Binary ? new Literal(Place.At, Value.ofBytes(bytes)) : null;
  }
  const count = parseInteger(json.getText(json.has("days") ? "days" : "micros"));
  if (!count) return null;
  if (json.has("days")) return type.id == TypeId.Date ? new Literal(Place.At, Value.ofInteger(count.signedLow)) : null;
  return type.isCalendar || type.id == TypeId.Time || type.id == TypeId.Duration
    ? micros(count.signedLow, false, type)
    : null;
}

/** Gives null if the literal cannot be compared with the type. It is not NULL. */
export function fromJson(json: Json, type: DataType): Literal | null {
  if (type.id == TypeId.List) return null;
  if (json.kind == JsonKind.Object) return fromTagged(json, type);
  if (json.kind == JsonKind.Text) return fromText(json.scalar, type);
  if (type.id == TypeId.Boolean) return boolean(json.scalar);
  return json.kind == JsonKind.Number && type.isNumber ? number(json.scalar, type) : null;
}
