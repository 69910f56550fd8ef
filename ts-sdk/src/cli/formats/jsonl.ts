import type { RecordBatch, Schema } from "apache-arrow";

import { type Formatter, inPieces, jsonFormatter, textRows, typeOf } from "./cell-text.js";

export class JsonLinesEncoder {
  private readonly formatters: Formatter[];
  private readonly keys: string[];

  constructor(schema: Schema) {
    this.formatters = schema.fields.map(typeOf).map(jsonFormatter);
    this.keys = schema.fields.map((field) => `${JSON.stringify(field.name)}:`);
  }

  encode(batch: RecordBatch): Iterable<string> {
    const line = (texts: string[]): string =>
      `{${this.keys.map((key, column) => key + (texts[column] ?? "")).join(",")}}\n`;
    return inPieces(textRows(batch, this.formatters, "null"), line);
  }

  finish(): string[] {
    return [];
  }
}
