import Papa from "papaparse";

import type { Layout } from "../messages.js";
import { CellKind, MOST_RECORD_BYTES, type RecordParser, type RecordWriter } from "./record-writer.js";

/** No byte becomes this character. */
const NO_QUOTE = "\uffff";

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let place = text.indexOf(part); place >= 0; place = text.indexOf(part, place + 1)) count++;
  return count;
}

/** Python's csv module writes two on Windows, unless it is told not to. */
function withoutReturns(cell: string): string {
  let end = cell.length;
  while (cell[end - 1] === "\r") end--;
  return cell.slice(0, end);
}

/** Papa Parse sees each byte as one character, so that the core gets the bytes as they are in the file. */
export class CsvParser implements RecordParser {
  line: number;
  private text = "";
  /** Where the next row starts in it. */
  private position = 0;
  /** A row that has not ended is tried again only when the text has doubled. */
  private retryAt = 0;
  private isBroken = false;
  private readonly quote: string;
  private readonly parser: Papa.Parser;

  constructor(
    private readonly layout: Layout,
    private readonly records: RecordWriter,
  ) {
    this.line = layout.skipLines + 1;
    this.quote = layout.quote || NO_QUOTE;
    this.parser = new Papa.Parser({
      delimiter: layout.delimiter,
      newline: layout.newline as "\n",
      quoteChar: this.quote,
      step: ({ data, errors, meta }) => this.takeRow((data as string[][])[0] ?? [], errors[0], meta.cursor),
    });
  }

  feed(chunk?: Buffer): boolean {
    const { newline } = this.layout;
    this.text += chunk?.toString("latin1") ?? (this.text === "" || this.text.endsWith(newline) ? "" : newline);
    if (chunk && this.text.length < this.retryAt) return true;
    this.parse(true);
    // Only a quote that is never closed is left now.
    if (!chunk && !this.isBroken && this.text !== "") this.parse(false);
    if (!this.isBroken && this.text.length > MOST_RECORD_BYTES) this.stop("long");
    this.retryAt = Math.min(this.text.length * 2, MOST_RECORD_BYTES);
    return !this.isBroken;
  }

  private parse(leavesLastRow: boolean): void {
    this.parser.parse(this.text, 0, leavesLastRow);
    this.text = this.text.slice(this.position);
    this.position = 0;
  }

  private takeRow(cells: string[], error: Papa.ParseError | undefined, end: number): void {
    const { text, quote, records } = this;
    const brokenAt = error?.index ?? Infinity;
    let lines = 1;
    records.open(this.line);
    // The parser does not say which cells were quoted, and "" is not NULL.
    for (let i = 0, place = this.position; i < cells.length; i++) {
      const cell = cells[i] as string;
      if (place + 1 >= brokenAt) return this.stop("quote");
      if (text[place] === quote) {
        records.addBytes(CellKind.Quoted, cell);
        lines += occurrences(cell, this.layout.newline);
        place += cell.length + occurrences(cell, quote) + 2;
        if (i < cells.length - 1) place = text.indexOf(this.layout.delimiter, place) + 1;
      } else {
        records.addBytes(CellKind.Bare, i === cells.length - 1 ? withoutReturns(cell) : cell);
        place += cell.length + 1;
      }
    }
    if (error) return this.stop("quote");
    records.close();
    this.line += lines;
    this.position = end;
  }

  private stop(fault: string): void {
    this.records.fail(this.line, fault);
    this.isBroken = true;
    this.parser.abort();
  }
}
