import { Shape } from "../../encoding/shape";
import { Json } from "../../json/json";
import { DataType, TypeId } from "../../types/data-type";
import { epochDay } from "../../values/calendar";
import { Slot, Wanted } from "../../writing/slot";
import { jdbcWire } from "../generic/generic-types";
import { FIRST_DAY } from "./iris-pushdown";
import { EXACT_DIGITS, irisType, isStream, LONGEST_STRING } from "./iris-types";

/** A VARCHAR or a VARBINARY that names no length has the length 1. */
const USUAL_LENGTH = 65535;
/** A key becomes a subscript, whose length is limited. */
const KEY_LENGTH = 255;
const LONGEST_DURATION = 32;
const LAST_DAY: i64 = epochDay(9999, 12, 31);
/** The JDBC driver moves a timestamp from before the Gregorian calendar by the JVM's zone. */
const FIRST_JDBC_DAY: i64 = epochDay(1583, 1, 1);

function shapeOf(type: DataType, length: i32, isSpark: bool): Shape {
  // The JDBC driver drops the fraction of a time that is not text.
  const shape = new Shape(type.id, type.id == TypeId.Time ? "text" : jdbcWire(type)).finiteOnly();
  // The empty string is stored as one such character.
  shape.holdsZeroCharacter = false;
  if (type.id == TypeId.Decimal) shape.withDigits(type.precision - type.scale, type.scale).mostDigits = EXACT_DIGITS;
  if (type.id == TypeId.Date) shape.betweenDays(FIRST_DAY, LAST_DAY);
  if (type.id == TypeId.Timestamp && isSpark) shape.betweenDays(FIRST_JDBC_DAY, LAST_DAY);
  if (type.id == TypeId.Text && length > 0) shape.mostCharacters = length;
  if (type.id == TypeId.Binary && length > 0) shape.mostBytes = length;
  return shape;
}

/** The type that is created. */
// prettier-ignore
function declaredType(type: DataType, length: i32): string {
  switch (type.id) {
    case TypeId.Boolean: return "BIT";
    case TypeId.Int8:    return "TINYINT";
    case TypeId.Int16:   return "SMALLINT";
    case TypeId.Int32:   return "INTEGER";
    case TypeId.Int64:   return "BIGINT";
    case TypeId.Float64: return "DOUBLE";
    case TypeId.Decimal: return `NUMERIC(${type.precision},${type.scale})`;
    case TypeId.Text:    return length > 0 ? `VARCHAR(${length})` : "LONGVARCHAR";
    case TypeId.Binary:  return length > 0 ? `VARBINARY(${length})` : "LONGVARBINARY";
    case TypeId.Date:    return "DATE";
    case TypeId.Time:    return "TIME(6)";
    default:             return "TIMESTAMP";
  }
}

function storedType(type: DataType): DataType {
  if (type.id == TypeId.Float32) return new DataType(TypeId.Float64);
  if (type.id == TypeId.TimestampTz) return new DataType(TypeId.Timestamp);
  if (type.id == TypeId.Duration) return new DataType(TypeId.Text);
  if (type.id != TypeId.Decimal || type.scale <= EXACT_DIGITS) return type;
  return DataType.decimal(type.precision - type.scale + EXACT_DIGITS, EXACT_DIGITS);
}

function lengthFor(wanted: Wanted): i32 {
  if (wanted.length > 0) return min(wanted.length, LONGEST_STRING);
  if (wanted.type.id == TypeId.Duration) return LONGEST_DURATION;
  if (wanted.isKey) return KEY_LENGTH;
  return wanted.mayBeLong ? LONGEST_STRING : USUAL_LENGTH;
}

export function newIrisSlot(wanted: Wanted, isSpark: bool): Slot | null {
  if (wanted.depth > 0) return null;
  const type = storedType(wanted.type);
  const length = lengthFor(wanted);
  return new Slot(shapeOf(type, length, isSpark), declaredType(type, length));
}

export function describedIrisSlot(described: Json, isSpark: bool): Slot {
  const type = irisType(described);
  const precision = described.getInteger("precision");
  const length = isStream(described) ? 0 : precision > 0 ? precision : LONGEST_STRING;
  const slot = new Slot(shapeOf(type, length, isSpark), declaredType(type, length));
  if (type.id == TypeId.Time) slot.shape.withFraction(described.getInteger("scale"));
  slot.canWiden = !isStream(described);
  return slot;
}
