import { Field } from "../encoding/formats/format";
import { Values } from "../encoding/values";
import { ColumnType } from "../kinetica-api/column-type";
import { TypeId } from "../types/data-type";
import { ByteCursor } from "../values/bytes";
import { epochDay, floorDivide, MICROS_PER_DAY, monthOf, yearOf } from "../values/calendar";
import { CharCode, hexValue, isDigit } from "../values/characters";
import { parseDecimal, Unscaled } from "../values/decimal";
import { murmur128 } from "./murmur128";

// The bytes that Kinetica hashes for one column of a shard key.

export const SEED: u64 = 10;
const MOST_NARROW_DIGITS = 18;
const UUID_BYTES = 16;
/** 1970-01-01 was a Thursday, and Sunday is the first day. */
const WEEKDAY_OF_EPOCH = 4;

const enum Form {
  Integer,
  Float,
  Double,
  Reversed,
  Hashed,
  Decimal,
  Date,
  Time,
  Timestamp,
  Address,
  Uuid,
  None,
}

const TEXT_FORMS = [Form.Reversed, Form.Hashed, Form.Decimal, Form.Address, Form.Uuid];

const cursor = new ByteCursor();
const unscaled = new Unscaled();

// prettier-ignore
function formOf(type: ColumnType): Form {
  const id = type.dataType.id;
  if (id <= TypeId.Int64)          return Form.Integer;
  if (id == TypeId.Float32)        return Form.Float;
  if (id == TypeId.Float64)        return Form.Double;
  if (id == TypeId.Decimal)        return Form.Decimal;
  if (id == TypeId.Date)           return Form.Date;
  if (id == TypeId.Time)           return Form.Time;
  if (type.dataType.isTimestamp)   return Form.Timestamp;
  if (type.family == "char")       return Form.Reversed;
  if (type.family == "string")     return Form.Hashed;
  if (type.family == "ipv4")       return Form.Address;
  return type.family == "uuid" ? Form.Uuid : Form.None;
}

export function canBeKey(type: ColumnType): bool {
  return formOf(type) != Form.None;
}

function widthOf(type: ColumnType): i32 {
  const form = formOf(type);
  if (form == Form.Reversed) return type.width;
  if (form == Form.Uuid) return UUID_BYTES;
  if (form == Form.Time || form == Form.Address) return 4;
  if (form == Form.Hashed || type.family == "ulong") return 8;
  if (form == Form.Decimal) return type.dataType.precision <= MOST_NARROW_DIGITS ? 8 : 12;
  return max(type.dataType.width, 1);
}

/** The year, the month and the day. */
function calendarBits(days: i64): i64 {
  const year = yearOf(days);
  const month = monthOf(days, year);
  return ((<i64>year - 1900) << 9) + ((<i64>month) << 5) + days - epochDay(year, month, 1) + 1;
}

/** The day of the year, and of the week. */
function ordinalBits(days: i64): i64 {
  const weekday = days + WEEKDAY_OF_EPOCH - floorDivide(days + WEEKDAY_OF_EPOCH, 7) * 7 + 1;
  return ((days - epochDay(yearOf(days), 1, 1) + 1) << 3) + weekday;
}

/** The hour, the minute, the second and the millisecond. */
function clockBits(micros: i64): i64 {
  const seconds = micros / 1000000;
  return ((seconds / 3600) << 22) + (((seconds / 60) % 60) << 16) + ((seconds % 60) << 10) + ((micros / 1000) % 1000);
}

function timestampBits(micros: i64): i64 {
  const days = floorDivide(micros, MICROS_PER_DAY);
  return (calendarBits(days) << 44) + (clockBits(micros - days * MICROS_PER_DAY) << 17) + (ordinalBits(days) << 5);
}

function addressBits(start: i32, end: i32): i64 {
  let bits: i64 = 0;
  let octet = 0;
  for (let place = start; place < end; place++) {
    const code = <i32>load<u8>(place);
    if (code == CharCode.Dot) bits = (bits << 8) + octet;
    octet = isDigit(code) ? octet * 10 + code - CharCode.Zero : 0;
  }
  return (bits << 8) + octet;
}

/** `at` has zeros. Text that is no UUID goes to any worker, which refuses it. */
function putUuid(at: i32, start: i32, end: i32): void {
  for (let place = start, digits = 0; place < end && digits < 2 * UUID_BYTES; place++) {
    const value = hexValue(load<u8>(place));
    if (value < 0) continue;
    const byte = at + UUID_BYTES - 1 - (digits++ >> 1);
    store<u8>(byte, ((<i32>load<u8>(byte)) << 4) | value);
  }
}

/** Both zeros are one key, and so are all NaNs. */
function canonical(value: f64): f64 {
  return isNaN(value) ? NaN : value == 0 ? 0 : value;
}

@final
export class KeyColumn {
  readonly width: i32;
  private readonly form: Form;
  private readonly scale: i32;

  constructor(
    type: ColumnType,
    private readonly field: Field,
  ) {
    this.width = widthOf(type);
    this.form = formOf(type);
    this.scale = type.dataType.scale;
  }

  get fitsField(): bool {
    return this.field.canBeRead(TEXT_FORMS.includes(this.form));
  }

  /** Writes `width` bytes, and may change up to 16 more after them. */
  put(at: i32, row: i32): void {
    const values = this.field.values;
    memory.fill(at, 0, this.width);
    if (values.isNull(row)) return;
    if (this.form == Form.Float) store<f32>(at, <f32>canonical(values.float(row)));
    else if (this.form == Form.Double) store<f64>(at, canonical(values.float(row)));
    else if (this.form == Form.Reversed) this.putReversed(at, values, row);
    else if (this.form == Form.Decimal) this.putDecimal(at, values, row);
    else if (this.form == Form.Uuid) putUuid(at, values.start(row), values.start(row + 1));
    else store<i64>(at, this.bitsOf(values, row));
  }

  private bitsOf(values: Values, row: i32): i64 {
    if (this.form == Form.Hashed) return murmur128(values.start(row), values.size(row), SEED);
    if (this.form == Form.Address) return addressBits(values.start(row), values.start(row + 1));
    const value = values.integer(row);
    if (this.form == Form.Date) return (calendarBits(value) << 12) + ordinalBits(value);
    if (this.form == Form.Time) return clockBits(value) << 4;
    return this.form == Form.Timestamp ? timestampBits(value) : value;
  }

  private putReversed(at: i32, values: Values, row: i32): void {
    const start = values.start(row);
    const length = min(values.size(row), this.width);
    for (let i = 0; i < length; i++) store<u8>(at + this.width - 1 - i, load<u8>(start + i));
  }

  /** A decimal is sent as text. */
  private putDecimal(at: i32, values: Values, row: i32): void {
    parseDecimal(cursor.over(values.start(row), values.size(row)), this.scale, unscaled);
    store<i64>(at, unscaled.signedLow);
    store<i64>(at, unscaled.signedHigh, 8);
  }
}
