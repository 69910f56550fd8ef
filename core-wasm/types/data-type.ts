import { MAX_DECIMAL_DIGITS } from "../values/decimal";

export enum TypeId {
  Boolean,
  Int8,
  Int16,
  Int32,
  Int64,
  Float32,
  Float64,
  Text,
  Binary,
  Date,
  Time,
  Timestamp,
  TimestampTz,
  Duration,
  Decimal,
  List,
}

// In the order of TypeId.
// prettier-ignore
const SIMPLE_NAMES = [
  "boolean", "int8", "int16", "int32", "int64", "float32", "float64", "text", "binary",
  "date", "time", "timestamp", "timestamptz", "duration",
];

export const MAX_LIST_DEPTH = 6;

/** The type of a column in Arrow. Times, timestamps and durations count microseconds. */
export class DataType {
  constructor(
    readonly id: TypeId,
    readonly precision: i32 = 0,
    readonly scale: i32 = 0,
    readonly element: DataType | null = null,
  ) {}

  /** The decimal for a declared one, as Spark's `jdbc` source picks it: whole digits come first. */
  static decimal(precision: i32, scale: i32): DataType {
    const places = max(scale, 0);
    const digits = max(precision - scale, 0) + places;
    const excess = max(digits - MAX_DECIMAL_DIGITS, 0);
    return new DataType(TypeId.Decimal, max(digits - excess, 1), max(places - excess, 0));
  }

  /** For a numeric with no declared precision. */
  static openDecimal(): DataType {
    return DataType.decimal(MAX_DECIMAL_DIGITS, 18);
  }

  static list(element: DataType): DataType {
    return new DataType(TypeId.List, 0, 0, element);
  }

  /** The reverse of `toString`. Gives null for any other text. */
  static parse(text: string, depth: i32 = 0): DataType | null {
    if (SIMPLE_NAMES.includes(text)) return new DataType(SIMPLE_NAMES.indexOf(text));
    if (text.startsWith("list<") && depth < MAX_LIST_DEPTH) {
      const element = DataType.parse(text.slice(5, -1), depth + 1);
      return element ? DataType.list(element) : null;
    }
    const numbers = text.slice(8, -1).split(",");
    if (numbers.length != 2) return null;
    const decimal = DataType.decimal(I32.parseInt(numbers[0]), I32.parseInt(numbers[1]));
    return decimal.toString() == text ? decimal : null;
  }

  get isInteger(): bool {
    return this.id >= TypeId.Int8 && this.id <= TypeId.Int64;
  }

  get isFloat(): bool {
    return this.id == TypeId.Float32 || this.id == TypeId.Float64;
  }

  get isNumber(): bool {
    return this.isInteger || this.isFloat || this.id == TypeId.Decimal;
  }

  get isTimestamp(): bool {
    return this.id == TypeId.Timestamp || this.id == TypeId.TimestampTz;
  }

  get isCalendar(): bool {
    return this.id == TypeId.Date || this.isTimestamp;
  }

  get isBytes(): bool {
    return this.id == TypeId.Text || this.id == TypeId.Binary;
  }

  /** Bytes per value, or per offset. Booleans take a bit, and count as 0. */
  get width(): i32 {
    if (this.id == TypeId.Boolean) return 0;
    if (this.isInteger) return 1 << (this.id - TypeId.Int8);
    if (this.id == TypeId.Decimal) return 16;
    return this.isBytes || this.id == TypeId.List || this.id == TypeId.Float32 || this.id == TypeId.Date ? 4 : 8;
  }

  equals(other: DataType): bool {
    if (this.id == TypeId.List) return other.id == TypeId.List && this.element!.equals(other.element!);
    return (
      this.id == other.id &&
      (this.id != TypeId.Decimal || (this.precision == other.precision && this.scale == other.scale))
    );
  }

  toString(): string {
    if (this.id == TypeId.Decimal) return `decimal(${this.precision},${this.scale})`;
    if (this.id == TypeId.List) return `list<${this.element!.toString()}>`;
    return SIMPLE_NAMES[this.id];
  }
}
