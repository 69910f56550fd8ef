import { VALUE_UNREPRESENTABLE } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { DataType, TypeId } from "../types/data-type";
import { DecimalFit, Unscaled } from "../values/decimal";
import { getBit, grownCapacity, release, resize, setBit } from "./buffer";

/** Up to here, copying whole words into the buffers' slack beats `memory.copy` by far. */
export const LONGEST_WORD_COPY = 128;

/** What a column's builders have in common: how to name it, and what befell its values. */
export class ColumnReport {
  private readonly notes: string[] = [];

  constructor(
    readonly name: string,
    readonly source: string,
    readonly nullsMisfits: bool,
  ) {}

  /** Each distinct note becomes one warning, however many values it concerns. */
  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  warnings(): string[] {
    const warnings: string[] = [];
    for (let i = 0; i < this.notes.length; i++) warnings.push(`Column ${quoted(this.name)} ${this.notes[i]}.`);
    return warnings;
  }
}

/** The Arrow buffers of one column. Values are written by index, in ascending order. */
@final
export class ColumnBuilder {
  /** How the decoder reads it. Each decoder has its own kinds. */
  wire: i32 = 0;
  /** Fixed-width values, the bits of booleans, or 32-bit offsets. */
  values: i32 = 0;
  /** The bytes of text and binary values. */
  data: i32 = 0;
  dataCapacity: i32 = 0;
  validity: i32 = 0;
  capacity: i32 = 0;
  id: TypeId;
  width: i32;
  hasOffsets: bool;
  precision: i32;
  scale: i32;
  child: ColumnBuilder | null = null;
  /** Whether the user asked for this type, and so accepts the nearest floating-point value. */
  converted: bool = false;
  private decimalLimit: Unscaled;
  private roundingNote: string;

  constructor(
    readonly type: DataType,
    readonly report: ColumnReport,
  ) {
    this.id = type.id;
    this.width = type.width;
    this.hasOffsets = type.isBytes || type.id == TypeId.List;
    this.precision = type.precision;
    this.scale = type.scale;
    this.decimalLimit = Unscaled.limit(type.precision);
    this.roundingNote = `has values with more than ${type.scale} decimal places, which were rounded; to keep every digit, read it as STRING with customSchema`;
    const element = type.element;
    if (element) this.child = new ColumnBuilder(element, report);
    this.reserve(1);
  }

  reserve(count: i32): void {
    if (count <= this.capacity) return;
    const capacity = (grownCapacity(count) + 63) & ~63;
    this.validity = resize(this.validity, capacity >> 3);
    memory.fill(this.validity + (this.capacity >> 3), 0xff, (capacity - this.capacity) >> 3);
    this.values = resize(this.values, this.id == TypeId.Boolean ? capacity >> 3 : (capacity + 1) * this.width);
    if (this.capacity == 0) store<i32>(this.values, 0);
    this.capacity = capacity;
  }

  free(): void {
    release(this.values);
    release(this.data);
    release(this.validity);
    if (this.child) this.child!.free();
  }

  /** Makes the first `length` values unwritten again. */
  clear(length: i32): void {
    const child = this.child;
    if (child) child.clear(this.offset(length));
    memory.fill(this.validity, 0xff, (length + 7) >> 3);
  }

  @inline
  offset(index: i32): i32 {
    return load<i32>(this.values + (index << 2));
  }

  /** Where the bytes of a text or binary value are. */
  start(index: i32): i32 {
    return this.data + this.offset(index);
  }

  length(index: i32): i32 {
    return this.offset(index + 1) - this.offset(index);
  }

  isNull(index: i32): bool {
    return !getBit(this.validity, index);
  }

  nullCount(length: i32): i32 {
    let nulls: i64 = 0;
    for (let index = 0; index < length; index += 64) nulls += popcnt(~load<i64>(this.validity + (index >> 3)));
    return <i32>nulls;
  }

  /** The bytes of the first `length` values, without their validity bits. */
  byteSize(length: i32): i32 {
    const own = this.id == TypeId.Boolean ? (length + 7) >> 3 : length * this.width;
    if (!this.hasOffsets) return own;
    const child = this.child;
    return own + (child ? child.byteSize(this.offset(length)) : this.offset(length));
  }

  putNull(index: i32): void {
    setBit(this.validity, index, false);
    if (this.hasOffsets) this.putList(index, 0);
    else if (this.id == TypeId.Boolean) setBit(this.values, index, false);
    // This may also clear later slots, which are not written yet.
    else this.putZeros(this.values + index * this.width);
  }

  /** Makes room for `count` elements, and returns the child's index of the first. */
  putList(index: i32, count: i32): i32 {
    const start = this.offset(index);
    store<i32>(this.values + (index << 2), start + count, 4);
    if (count > 0) this.child!.reserve(start + count);
    return start;
  }

  putBytes(index: i32, source: i32, length: i32): void {
    const slot = this.values + (index << 2);
    const start = load<i32>(slot);
    if (start + length > this.dataCapacity) this.growData(start + length);
    const target = this.data + start;
    if (length > LONGEST_WORD_COPY) memory.copy(target, source, length);
    else for (let i = 0; i < length; i += 8) store<u64>(target + i, load<u64>(source + i));
    store<i32>(slot, start + length, 4);
  }

  /** The low and the high half of a decimal. */
  putWide(index: i32, low: i64, high: i64): void {
    store<i64>(this.values + (index << 4), low);
    store<i64>(this.values + (index << 4), high, 8);
  }

  /** Copies a value of the same type. Returns the bytes that it takes beyond its slot. */
  putCopy(index: i32, source: ColumnBuilder, row: i32): i32 {
    if (source.isNull(row)) this.putNull(index);
    else if (this.child) return this.putListCopy(index, source, row);
    else if (this.hasOffsets) this.putBytes(index, source.start(row), source.length(row));
    else if (this.id == TypeId.Boolean) setBit(this.values, index, getBit(source.values, row));
    else memory.copy(this.values + index * this.width, source.values + row * this.width, this.width);
    return this.hasOffsets ? this.length(index) : 0;
  }

  /** Rounds half away from zero, as Spark and PostgreSQL do. */
  putDecimal(index: i32, value: Unscaled, fit: DecimalFit): void {
    if (fit == DecimalFit.CutHalfOrMore) value.multiplyAdd(1, 1);
    if (fit == DecimalFit.TooLarge || !value.isBelow(this.decimalLimit)) {
      this.reject(index, "a number with too many digits");
      return;
    }
    if (fit != DecimalFit.Exact) this.report.note(this.roundingNote);
    this.putWide(index, value.signedLow, value.signedHigh);
  }

  /** For a value that the type cannot hold. `what` describes it, and never quotes it. */
  reject(index: i32, what: string): void {
    const report = this.report;
    this.putNull(index);
    if (report.nullsMisfits) {
      report.note("has values that its type cannot hold, which were read as NULL");
      return;
    }
    const problem = `column ${quoted(report.name)} of ${report.source} has ${what}`;
    const wayOut = "Give it another type, such as STRING, with customSchema, or set unrepresentable=null.";
    fail(VALUE_UNREPRESENTABLE, `${problem}, which ${this.type.toString()} cannot hold. ${wayOut}`);
  }

  private putListCopy(index: i32, source: ColumnBuilder, row: i32): i32 {
    const child = this.child!;
    const first = this.putList(index, source.length(row));
    let bytes = 0;
    for (let i = 0; i < source.length(row); i++) {
      bytes += max(child.width, 1) + child.putCopy(first + i, source.child!, source.offset(row) + i);
    }
    return bytes;
  }

  private putZeros(slot: i32): void {
    store<i64>(slot, 0);
    store<i64>(slot, 0, 8);
  }

  private growData(needed: i32): void {
    this.dataCapacity = grownCapacity(needed);
    this.data = resize(this.data, this.dataCapacity);
  }
}
