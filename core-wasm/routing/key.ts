import { Field } from "../encoding/formats/format";
import { Json } from "../json/json";
import { compareBytes, fromHex } from "../values/bytes";
import { MICROS_PER_DAY } from "../values/calendar";
import { CharCode } from "../values/characters";
import { hashBytes, hashFloat, hashInteger } from "./postgres-hash";
import { BYTES, DAYS, FLOAT, MICROS, PADDED, UUID } from "./rule";

/** PostgreSQL counts from 2000-01-01. */
const EPOCH_DAYS: i64 = 10957;

/** One value of a partition's bound. */
@final
export class Datum {
  /** -1 below all values, 1 above all, else 0. */
  readonly beyond: i32;
  readonly integer: i64;
  readonly bytes: ArrayBuffer;

  constructor(json: Json, isBytes: bool) {
    const bytes = isBytes ? fromHex(json.scalar) : null;
    this.beyond = json.getInteger("beyond");
    this.integer = isBytes ? 0 : I64.parseInt(json.scalar);
    this.bytes = bytes ? bytes : new ArrayBuffer(0);
  }

  compare(other: Datum): i32 {
    if (this.beyond != other.beyond) return this.beyond - other.beyond;
    if (this.integer != other.integer) return this.integer < other.integer ? -1 : 1;
    return compareBytes(
      changetype<i32>(this.bytes),
      this.bytes.byteLength,
      changetype<i32>(other.bytes),
      other.bytes.byteLength,
    );
  }
}

/** A column of a partition key, whose values are those of the encoder's current batch. */
@final
export class Key {
  readonly name: string;
  readonly isBytes: bool;
  private readonly isPadded: bool;
  private readonly isFloat: bool;
  private readonly isDate: bool;
  private readonly epoch: i64;

  constructor(
    json: Json,
    readonly field: Field,
  ) {
    const kind = json.getText("kind");
    this.name = json.getText("name");
    this.isBytes = kind == BYTES || kind == PADDED || kind == UUID;
    this.isPadded = kind == PADDED;
    this.isFloat = kind == FLOAT;
    this.isDate = kind == DAYS;
    this.epoch = kind == DAYS ? EPOCH_DAYS : kind == MICROS ? EPOCH_DAYS * MICROS_PER_DAY : 0;
  }

  isNull(row: i32): bool {
    return this.field.values.isNull(row);
  }

  hash(row: i32): u64 {
    const values = this.field.values;
    if (this.isBytes) return hashBytes(values.start(row), this.size(row));
    if (this.isFloat) return hashFloat(values.float(row));
    const value = values.integer(row);
    if (value != i64.MAX_VALUE && value != i64.MIN_VALUE) return hashInteger(value - this.epoch);
    return hashInteger(this.isDate ? value >> 32 : value);
  }

  compare(row: i32, datum: Datum): i32 {
    if (datum.beyond != 0) return -datum.beyond;
    const values = this.field.values;
    if (this.isBytes) {
      return compareBytes(values.start(row), this.size(row), changetype<i32>(datum.bytes), datum.bytes.byteLength);
    }
    const value = values.integer(row);
    return value == datum.integer ? 0 : value < datum.integer ? -1 : 1;
  }

  private size(row: i32): i32 {
    const start = this.field.values.start(row);
    let size = this.field.values.size(row);
    while (this.isPadded && size > 0 && <i32>load<u8>(start + size - 1) == CharCode.Space) size--;
    return size;
  }
}
