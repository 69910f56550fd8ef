import { DataType, TypeId } from "../../types/data-type";
import { Destination } from "../passes/pass";
import { LONGEST_TEXT } from "../text";
import { Values } from "../values";

/** The most that a format adds to a value, to a list, or around a chunk's rows. */
export const OVERHEAD_BYTES = LONGEST_TEXT + 24;

/** A column as a format writes it. */
@final
export class Field {
  /** The current batch's values, after their passes. */
  values: Values;
  /** The format's own number for how to write them. */
  kind: i32 = 0;

  constructor(
    readonly destination: Destination,
    values: Values,
    /** That of the values after their passes, or of a list's elements. */
    readonly type: DataType,
    readonly isAllNull: bool,
  ) {
    this.values = values;
  }

  /** Whether it is safe to read its values by offsets, or with false as numbers. A script may say otherwise. */
  canBeRead(asBytes: bool): bool {
    return this.isAllNull || this.type.isBytes == asBytes;
  }

  get canBeReadAsDecimals(): bool {
    return this.isAllNull || this.type.id == TypeId.Decimal;
  }
}

/** Copies in whole words, which the slack after every buffer allows. That is faster for short values. */
export function putBytes(at: i32, start: i32, length: i32): i32 {
  if (length > 64) {
    memory.copy(at, start, length);
  } else {
    for (let i = 0; i < length; i += 8) store<i64>(at + i, load<i64>(start + i));
  }
  return at + length;
}

/** Makes a chunk of some rows, where that takes more than a header and a trailer. */
export abstract class Packer {
  constructor(readonly mostRows: i32) {}

  /** The place after so many of the rows between `start` and `end`. */
  abstract endOfRows(start: i32, end: i32, rows: i32): i32;

  abstract mostBytes(rowBytes: i32): i32;

  /** Returns the place after the chunk. */
  abstract pack(at: i32, start: i32, end: i32, rows: i32): i32;

  abstract free(): void;
}

/** Writes rows as a database loads them. Each method returns the place after what it wrote. */
export abstract class Format {
  /** The most bytes that one byte of text can become. */
  growth: i32 = 1;
  /** The most bytes that a row has besides those of its loaded columns. */
  extraRowBytes: i32 = 0;
  packer: Packer | null = null;

  /** Gives -1 if the format cannot write such values. */
  abstract kindOf(field: Field): i32;

  /** Whether it can make rows of these. */
  takes(fields: Field[]): bool {
    return fields.every((field) => field.kind >= 0);
  }

  abstract putRow(at: i32, fields: StaticArray<Field>, row: i32): i32;

  putRows(at: i32, fields: StaticArray<Field>, rows: i32): i32 {
    for (let row = 0; row < rows; row++) at = this.putRow(at, fields, row);
    return at;
  }

  putHeader(at: i32): i32 {
    return at;
  }

  putTrailer(at: i32): i32 {
    return at;
  }
}
