import { DataType, type RecordBatch, type Schema } from "apache-arrow";

import { type Formatter, inPieces, textFormatter, textRows, typeOf } from "./cell-text.js";

/** NULL is nothing at all and the empty string is `""`. A lone `\.` would end PostgreSQL's COPY. */
function quoted(text: string): string {
  return text === "" || text === "\\." || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvFormatter(type: DataType): Formatter {
  const text = textFormatter(type);
  return DataType.isUtf8(type) || DataType.isList(type) ? (cell) => quoted(text(cell)) : text;
}

function line(texts: string[]): string {
  return texts.join(",") + "\n";
}

export class CsvEncoder {
  private readonly formatters: Formatter[];
  private readonly header: string[];

  constructor(schema: Schema) {
    this.formatters = schema.fields.map(typeOf).map(csvFormatter);
    this.header = [line(schema.fields.map((field) => quoted(field.name)))];
  }

  *encode(batch: RecordBatch): Generator<string> {
    yield* this.header.splice(0);
    yield* inPieces(textRows(batch, this.formatters, ""), line);
  }

  finish(): string[] {
    return this.header.splice(0);
  }
}
