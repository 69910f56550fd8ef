import { Writer } from "../dialects/writer";
import { digitCount } from "../encoding/digits";
import { Extent } from "../encoding/extent";
import { Shape, UNLIMITED } from "../encoding/shape";
import { DataType, TypeId } from "../types/data-type";
import { MAX_DECIMAL_DIGITS } from "../values/decimal";
import { holdsExtent, wholeDigitsOf } from "./fit";
import { Wanted } from "./slot";

// The types that `rightSize` and `evolve` choose. They depend on no database.

/** A power of two leaves room for later rows. 0, for no limit, if that would pass `longest`. */
export function textLength(characters: i32, longest: i32): i32 {
  let length = 1;
  while (length < characters && length <= longest) length *= 2;
  return length > longest ? 0 : length;
}

export function canBeSized(wanted: Wanted): bool {
  const type = wanted.type;
  return wanted.depth == 0 && (type.isInteger || type.id == TypeId.Decimal || type.id == TypeId.Text);
}

/** A column with no values keeps its type, and a decimal its scale. */
export function rightSize(wanted: Wanted, extent: Extent, writer: Writer): void {
  const type = wanted.type;
  if (!extent.hasValues) return;
  if (type.id == TypeId.Text) {
    wanted.length = textLength(writer.lengthOf(extent), writer.longestSizedText);
  } else if (type.id == TypeId.Decimal) {
    wanted.type = DataType.decimal(min(max(extent.wholeDigits, 1) + type.scale, type.precision), type.scale);
  } else {
    let id = TypeId.Int8;
    while (id < type.id && !holdsExtent(new Shape(id, ""), type, extent)) id++;
    wanted.type = new DataType(id);
  }
}

function widerDecimal(shape: Shape, type: DataType): DataType | null {
  const isDecimal = shape.id == TypeId.Decimal;
  if (isDecimal && shape.wholeDigits == UNLIMITED) return null;
  const wholeDigits = max(isDecimal ? shape.wholeDigits : digitCount(shape.most), wholeDigitsOf(type));
  const places = max(isDecimal ? shape.places : 0, type.scale);
  return wholeDigits + places <= MAX_DECIMAL_DIGITS ? DataType.decimal(wholeDigits + places, places) : null;
}

/** The narrowest type that holds all values of both a column and a type of the data. Null if there is none. */
export function widerNumber(shape: Shape, type: DataType): DataType | null {
  const own = shape.type;
  if (own.isFloat || type.isFloat) {
    const isOwnHeld = own.id == TypeId.Float32 || (own.isInteger && shape.most <= <i64>u32.MAX_VALUE);
    return isOwnHeld ? new DataType(TypeId.Float64) : null;
  }
  if (!own.isInteger || !type.isInteger) return widerDecimal(shape, type);
  let id = type.id;
  while (new Shape(id, "").most < shape.most) id++;
  return new DataType(id);
}

/** The like for floats that were measured, and a column of integers or decimals. */
export function widerForFloats(shape: Shape, extent: Extent): DataType | null {
  const digits = extent.wholeDigits + extent.places;
  const isInteger = shape.type.isInteger;
  if (isInteger && !extent.isHuge && extent.places == 0) return new DataType(TypeId.Int64);
  const double = isInteger ? widerNumber(shape, new DataType(TypeId.Float64)) : null;
  if (double || extent.isHuge || digits > MAX_DECIMAL_DIGITS) return double;
  return widerDecimal(shape, DataType.decimal(digits, extent.places));
}
