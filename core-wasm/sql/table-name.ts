import { ScannedSql, TokenKind } from "./scanner";

/** A dotted name, such as `sales."Order Items"`. */
export class TableName {
  /** The parts as they were spelt, without quotes. */
  readonly parts: string[] = [];
  /** The parts as a database that folds unquoted names to lower case sees them. */
  readonly foldedParts: string[] = [];
  /** The parts as they stand in the SQL. None for a verbatim name. */
  readonly writtenParts: string[] = [];
  /** The name as it stands in the SQL. "" for a verbatim one. */
  written: string = "";
  /** The index of the first token after the name. */
  end: i32 = 0;

  /** Gives null if no name starts at that token. */
  static read(sql: ScannedSql, first: i32): TableName | null {
    const name = new TableName();
    for (let i = first; name.end == 0; i += 2) {
      const token = sql.at(i);
      if (!token.isName || name.parts.length == 3) return null;
      name.parts.push(token.kind == TokenKind.Word ? sql.between(i, i) : token.text);
      name.foldedParts.push(token.text);
      name.writtenParts.push(sql.between(i, i));
      if (!sql.at(i + 1).is(".")) name.end = i + 1;
    }
    name.written = sql.between(first, name.end - 1);
    return name;
  }

  /** The whole text as one name, for people who type `Order Items` without SQL's quotes. */
  static verbatim(text: string): TableName {
    const name = new TableName();
    name.parts.push(text);
    name.foldedParts.push(text);
    return name;
  }

  /** The ways to read a text that is not SQL. With `hasSchema`, as in Kinetica's `my-schema.t`, a dot follows that. */
  static readings(text: string, hasSchema: bool): TableName[] {
    const parts = text.split(".");
    const whole = TableName.verbatim(text);
    return hasSchema && parts.length == 2 && !parts.includes("") ? [TableName.of(parts[0], parts[1]), whole] : [whole];
  }

  /** A name as a catalog gives it. */
  static of(schema: string, table: string): TableName {
    const name = TableName.verbatim(table);
    name.parts.unshift(schema);
    name.foldedParts.unshift(schema);
    return name;
  }

  get table(): string {
    return this.parts[this.parts.length - 1];
  }

  /** "" if the name has none. */
  get schema(): string {
    return this.parts.length > 1 ? this.parts[this.parts.length - 2] : "";
  }
}
