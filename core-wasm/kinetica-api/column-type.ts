import { DataType, TypeId } from "../types/data-type";
import { isDigit, replaced, splitWords } from "../values/characters";

/** The properties that make a type of an Avro type. */
const TYPE_WORDS = splitWords(`boolean int8 int16 ulong decimal date time datetime timestamp uuid ipv4 json wkt array
  vector`);

/** A type in the words of Kinetica's API, such as `int8`, `char16` or `decimal(9,2)`. */
export class ColumnType {
  /** Without a length or arguments. */
  readonly family: string;
  /** The bytes of a `char`, or 0. */
  readonly width: i32;
  readonly parameters: string[];

  constructor(readonly name: string) {
    const bracket = name.indexOf("(");
    const isChar = name.startsWith("char") && isDigit(name.charCodeAt(4));
    this.family = isChar ? "char" : bracket < 0 ? name : name.substring(0, bracket);
    this.width = isChar ? I32.parseInt(name.substring(4)) : 0;
    this.parameters = bracket < 0 ? new Array<string>() : name.slice(bracket + 1, -1).split(",");
  }

  /** `base` is the Avro type of a table's column. */
  static of(base: string, properties: string[]): ColumnType {
    for (let i = 0; i < properties.length; i++) {
      const type = new ColumnType(replaced(properties[i].toLowerCase(), " ", ""));
      if (type.family == "wkt" && base == "bytes") return new ColumnType("wkb");
      if (type.width > 0 || TYPE_WORDS.includes(type.family)) return type;
    }
    return new ColumnType(base);
  }

  /** Whether it is text that means nothing more. */
  get isPlainText(): bool {
    return this.family == "char" || this.family == "string";
  }

  /** The type that is read. */
  // prettier-ignore
  get dataType(): DataType {
    const family = this.family;
    if (family == "boolean")   return new DataType(TypeId.Boolean);
    if (family == "int8")      return new DataType(TypeId.Int8);
    if (family == "int16")     return new DataType(TypeId.Int16);
    if (family == "int")       return new DataType(TypeId.Int32);
    if (family == "long")      return new DataType(TypeId.Int64);
    if (family == "ulong")     return DataType.decimal(20, 0);
    if (family == "float")     return new DataType(TypeId.Float32);
    if (family == "double")    return new DataType(TypeId.Float64);
    if (family == "decimal")   return this.decimalType;
    if (family == "date")      return new DataType(TypeId.Date);
    if (family == "time")      return new DataType(TypeId.Time);
    if (family == "datetime")  return new DataType(TypeId.Timestamp);
    if (family == "timestamp") return new DataType(TypeId.TimestampTz);
    return new DataType(["bytes", "wkb", "vector"].includes(family) ? TypeId.Binary : TypeId.Text);
  }

  /** Its name in a CREATE TABLE. */
  // prettier-ignore
  get sql(): string {
    const family = this.family;
    if (family == "int8")    return "TINYINT";
    if (family == "int16")   return "SMALLINT";
    if (family == "int")     return "INTEGER";
    if (family == "long")    return "BIGINT";
    if (family == "ulong")   return "UNSIGNED BIGINT";
    if (family == "float")   return "REAL";
    if (family == "decimal") return this.decimalType.toString().toUpperCase();
    if (family == "char")    return `VARCHAR(${this.width})`;
    if (family == "bytes")   return "BLOB";
    if (family == "wkb")     return "BLOB(WKT)";
    if (family == "vector")  return `VECTOR(${this.numberAt(0)})`;
    if (family == "array")   return this.arraySql;
    return family == "double" || TYPE_WORDS.includes(family) ? family.toUpperCase() : "VARCHAR";
  }

  private get decimalType(): DataType {
    return this.parameters.length == 2 ? DataType.decimal(this.numberAt(0), this.numberAt(1)) : DataType.decimal(18, 4);
  }

  private get arraySql(): string {
    const element = new ColumnType(this.parameters.length > 0 ? this.parameters[0] : "string");
    return `${element.sql}[${this.numberAt(1) > 0 ? this.numberAt(1).toString() : ""}]`;
  }

  private numberAt(place: i32): i32 {
    return place < this.parameters.length ? I32.parseInt(this.parameters[place]) : 0;
  }
}
