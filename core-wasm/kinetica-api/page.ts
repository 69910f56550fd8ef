import { Json } from "../json/json";
import { parseJson } from "../json/parse";
import { AvroReader } from "./avro-reader";

export const enum AvroKind {
  Integer,
  Float,
  Double,
  Text,
  Bytes,
}

/** The names that end a result, which are no columns of it. */
const DESCRIPTIONS = 2;

/** -1 for a type that Kinetica does not use. */
function kindNamed(name: string): i32 {
  if (name == "int" || name == "long") return AvroKind.Integer;
  if (name == "float") return AvroKind.Float;
  if (name == "double") return AvroKind.Double;
  if (name == "string") return AvroKind.Text;
  return name == "bytes" ? AvroKind.Bytes : -1;
}

/** Whether an Avro type is the union of a value and NULL, in that order. */
export function isNullable(type: Json): bool {
  return type.length == 2 && type.at(1).scalar == "null";
}

export function baseName(type: Json): string {
  return isNullable(type) ? type.at(0).scalar : type.scalar;
}

/** One column of a result: an array, with a reader at its next value. */
@final
export class PageColumn {
  name: string = "";
  /** Such as `char16` or `timestamp`. */
  typeName: string = "";

  constructor(
    readonly kind: i32,
    readonly isNullable: bool,
    readonly reader: AvroReader,
  ) {}

  /** Moves on to the next row. If that has a value, the value must be read next. */
  nextIsNull(): bool {
    this.reader.hasItem();
    return this.isNullable && this.reader.long() != 0;
  }

  /** Passes over all its values with another reader, and counts them. */
  check(reader: AvroReader): i32 {
    let count = 0;
    for (; reader.hasItem(); count++) {
      const branch = this.isNullable ? reader.long() : 0;
      if (branch == 0) this.pass(reader);
      else if (branch != 1) reader.giveUp();
    }
    return count;
  }

  private pass(reader: AvroReader): void {
    if (this.kind == AvroKind.Integer) reader.long();
    else if (this.kind == AvroKind.Float) reader.float();
    else if (this.kind == AvroKind.Double) reader.double();
    else reader.passBytes();
  }
}

/** The reply to a statement, which has some rows of its result. Unless it `isBroken`, all of them can be read. */
export class Page {
  readonly columns: PageColumn[] = [];
  rows: i32 = 0;
  affectedRows: i64 = 0;
  /** Those of the whole result. */
  totalRows: i64 = 0;
  hasMore: bool = false;
  /** What the server keeps for the later pages, and the client must drop. */
  keptTables: string[] = [];
  isBroken: bool = false;

  constructor(reader: AvroReader) {
    this.affectedRows = reader.long();
    const schema = reader.text();
    const values = reader.nested();
    reader.passBytes();
    this.totalRows = reader.long();
    this.hasMore = reader.flag();
    const pagingTable = reader.text();
    const others = reader.textMap().getText("result_table_list").split(",");
    if (pagingTable != "") this.keptTables = [pagingTable].concat(others.filter((name) => name != ""));
    if (!values.isAtEnd) this.findColumns(schema, values);
    this.isBroken = reader.isBroken || values.isBroken;
  }

  private findColumns(schemaText: string, values: AvroReader): void {
    const schema = parseJson(schemaText);
    const fields = schema ? schema.get("fields") : Json.list();
    for (let i = 0; i < fields.length - DESCRIPTIONS && !values.isBroken; i++) {
      const type = fields.at(i).get("type").get("items");
      const reader = new AvroReader(values.position, values.end);
      const column = new PageColumn(kindNamed(baseName(type)), isNullable(type), reader);
      const count = column.check(values);
      if (column.kind < 0 || (i > 0 && count != this.rows)) values.giveUp();
      this.rows = count;
      this.columns.push(column);
    }
    const names = values.texts();
    const typeNames = values.texts();
    if (names.length != this.columns.length || typeNames.length != names.length || !values.isAtEnd) values.giveUp();
    for (let i = 0; i < this.columns.length && !values.isBroken; i++) {
      this.columns[i].name = names[i];
      this.columns[i].typeName = typeNames[i];
    }
  }
}
