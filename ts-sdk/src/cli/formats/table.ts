import type { RecordBatch, Schema } from "apache-arrow";

import { type Formatter, inPieces, isNumeric, textFormatter, textRows, typeOf } from "./cell-text.js";

/** The widths are those of the first rows. A later or longer value pushes its line out of step. */
const ROWS_MEASURED = 1000;
const WIDEST_COLUMN = 60;

/** Control characters from a database must not reach the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (mark) =>
    mark === "\n" ? "\\n" : `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export class TableEncoder {
  private readonly formatters: Formatter[];
  private readonly names: string[];
  private readonly alignsRight: boolean[];
  private readonly held: string[][] = [];
  private widths: number[] | undefined;

  constructor(schema: Schema) {
    const types = schema.fields.map(typeOf);
    this.formatters = types.map(textFormatter).map((format) => (cell) => printable(format(cell)));
    this.names = schema.fields.map((field) => printable(field.name));
    this.alignsRight = types.map(isNumeric);
  }

  *encode(batch: RecordBatch): Generator<string> {
    const rows = textRows(batch, this.formatters, "NULL");
    while (!this.widths) {
      const next = rows.next();
      if (next.done) return;
      if (this.held.push([...next.value]) === ROWS_MEASURED) yield* this.finish();
    }
    yield* inPieces(rows, (texts) => this.line(texts));
  }

  finish(): Iterable<string> {
    if (this.widths) return [];
    const widest = (column: number): number =>
      Math.max(...[this.names, ...this.held].map((texts) => texts[column]?.length ?? 0));
    this.widths = this.names.map((_, column) => Math.min(widest(column), WIDEST_COLUMN));
    const rule = this.widths.map((width) => "-".repeat(width));
    return inPieces([this.names, rule, ...this.held.splice(0)], (texts) => this.line(texts));
  }

  private line(texts: string[]): string {
    const cells = texts.map((text, column) => {
      const width = this.widths?.[column] ?? 0;
      if (this.alignsRight[column]) return text.padStart(width);
      return column === texts.length - 1 ? text : text.padEnd(width);
    });
    return cells.join("  ") + "\n";
  }
}
