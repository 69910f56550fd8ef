import { setBit } from "../../codecs/buffer";
import { ColumnBuilder } from "../../codecs/column-builder";
import { Scratch } from "../../codecs/scratch";
import { TypeId } from "../../types/data-type";
import { MICROS_PER_DAY } from "../../values/calendar";
import { CharCode, hexValue } from "../../values/characters";
import { DecimalFit, Unscaled } from "../../values/decimal";
import { Cell, CellKind } from "../records/cell";
import { NO_DAY, SpeltDate } from "../spelling/date";
import { SpeltNumber } from "../spelling/number";
import { NO_BOOLEAN, spelledBoolean } from "../spelling/words";
import { Reading } from "./reading";

const FITS = "";
const NO_NUMBER = "it is not a number";
const NO_DATE = "it is not a date";
const OUT_OF_RANGE = "it is out of range";
const ROUNDED = "it would be rounded";

const number = new SpeltNumber();
const date = new SpeltDate();
const unscaled = new Unscaled();
const decoded = new Scratch();

/** Puts the cells of one column into its Arrow buffers. A method gives why the type cannot hold a value, or "". */
@final
export class ValueReader {
  private readonly limit: Unscaled;

  constructor(
    readonly reading: Reading,
    readonly builder: ColumnBuilder,
    private readonly isJson: bool,
  ) {
    this.limit = Unscaled.limit(reading.type.precision);
  }

  put(row: i32, cell: Cell): string {
    const id = this.builder.id;
    if (id != TypeId.Text && id != TypeId.Binary && !cell.isNull) cell.trim();
    if (cell.isNull || (cell.length == 0 && !this.builder.hasOffsets)) this.builder.putNull(row);
    else if (id == TypeId.Text) this.builder.putBytes(row, cell.start, cell.length);
    else if (id == TypeId.Binary) this.putBinary(row, cell);
    else if (id == TypeId.Boolean) return this.putBoolean(row, cell);
    else if (id <= TypeId.Float64 || id == TypeId.Decimal) return this.putNumber(row, cell);
    else return this.putDate(row, cell);
    return FITS;
  }

  /** PostgreSQL and `shardwise read` write bytes as \x and their digits. Other text is its own bytes. */
  private putBinary(row: i32, cell: Cell): void {
    const count = (cell.length - 2) >> 1;
    const place = decoded.reserve(max(count, 0));
    let isHex = cell.length >= 2 && cell.length % 2 == 0 && <i32>load<u16>(cell.start) == (0x7800 | CharCode.Backslash);
    for (let i = 0; i < count && isHex; i++) {
      const high = hexValue(load<u8>(cell.start + 2 * i, 2));
      const low = hexValue(load<u8>(cell.start + 2 * i, 3));
      isHex = high >= 0 && low >= 0;
      store<u8>(place + i, high * 16 + low);
    }
    this.builder.putBytes(row, isHex ? place : cell.start, isHex ? count : cell.length);
  }

  private putBoolean(row: i32, cell: Cell): string {
    const value = spelledBoolean(cell.start, cell.length, true);
    setBit(this.builder.values, row, value == 1);
    return value == NO_BOOLEAN ? "it is not true or false" : FITS;
  }

  private putNumber(row: i32, cell: Cell): string {
    const hasDecimalComma = this.reading.hasDecimalComma && !(this.isJson && cell.kind == CellKind.Bare);
    if (!number.parse(cell.start, cell.length)) return NO_NUMBER;
    if (!number.settle(hasDecimalComma))
      return `the column's other numbers have a decimal ${hasDecimalComma ? "comma" : "point"}`;
    const builder = this.builder;
    if (builder.id == TypeId.Float32 || builder.id == TypeId.Float64) return this.putFloat(row);
    const fit = number.special != 0 ? DecimalFit.TooLarge : number.toUnscaled(builder.scale, unscaled);
    if (fit != DecimalFit.Exact) return fit == DecimalFit.TooLarge ? OUT_OF_RANGE : ROUNDED;
    if (builder.id != TypeId.Decimal) return this.putInteger(row);
    builder.putWide(row, unscaled.signedLow, unscaled.signedHigh);
    return unscaled.isBelow(this.limit) ? FITS : OUT_OF_RANGE;
  }

  /** The bytes above a narrow value fall on slots that are not written yet. */
  private putInteger(row: i32): string {
    const value = unscaled.signedLow;
    const spareBits = 64 - 8 * this.builder.width;
    store<i64>(this.builder.values + row * this.builder.width, value);
    return unscaled.fitsInteger && (value << spareBits) >> spareBits == value ? FITS : OUT_OF_RANGE;
  }

  private putFloat(row: i32): string {
    const isSingle = this.builder.id == TypeId.Float32;
    const value = isSingle ? <f64>(<f32>number.toDouble()) : number.toDouble();
    if (isSingle) store<f32>(this.builder.values + (row << 2), <f32>value);
    else store<f64>(this.builder.values + (row << 3), value);
    const isLost = !isFinite(value) || (value == 0 && number.significantDigits > 0);
    return isLost && number.special == 0 ? OUT_OF_RANGE : FITS;
  }

  private putDate(row: i32, cell: Cell): string {
    const id = this.builder.id;
    const clock = date.clock;
    const days = date.parse(cell.start, cell.length, true)
      ? date.days(this.reading.order, this.reading.firstYear)
      : NO_DAY;
    if (days == NO_DAY) return NO_DATE;
    if (clock.isTooFine) return "only microseconds would be kept";
    if (id == TypeId.Date) {
      store<i32>(this.builder.values + (row << 2), days);
      return clock.micros != 0 ? `its time of day${clock.hasZone ? " or its zone" : ""} would be lost` : FITS;
    }
    store<i64>(this.builder.values + (row << 3), <i64>days * MICROS_PER_DAY + clock.micros);
    if (clock.hasZone == (id == TypeId.TimestampTz)) return FITS;
    return clock.hasZone
      ? "it has a zone, and the column's other values have none"
      : "it has no zone, as the column's other values do";
  }
}
