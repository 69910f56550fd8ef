import type { Input } from "../input.js";
import type { Layout } from "../messages.js";
import { CsvParser } from "./csv.js";
import { afterLines, asUtf8, Undecodable, withDoubledQuotes } from "./decoding.js";
import { jsonParser } from "./json.js";
import { RecordWriter } from "./record-writer.js";

/** Parses the file as its layout says. */
export async function* recordsOf(input: Input, layout: Layout): AsyncGenerator<Uint8Array> {
  const records = new RecordWriter();
  const parser = layout.format === "csv" ? new CsvParser(layout, records) : jsonParser(layout, records);
  const text = afterLines(asUtf8(input.chunks(), layout.encoding), layout.skipLines, layout.newline);
  let goesOn = true;
  try {
    for await (const chunk of layout.escapesByBackslash ? withDoubledQuotes(text, layout) : text) {
      goesOn = parser.feed(chunk);
      if (!goesOn) break;
      yield records.take();
    }
    if (goesOn) parser.feed();
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    records.fail(parser.line, "encoding");
  }
  records.end(parser.line - 1);
  yield records.take();
}
