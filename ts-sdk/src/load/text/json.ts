import { messageOf } from "../../drivers/driver.js";
import type { Layout } from "../messages.js";
import { JsonObjects, Unusable } from "./json-objects.js";
import { MOST_RECORD_BYTES, type RecordParser, type RecordWriter } from "./record-writer.js";

const LINE_FEED = 10;

function faultOf(error: unknown): string {
  const said = messageOf(error)
    .replace(/ (at (chunk )?position|in state|\(state).*/s, "")
    .replace(/^Tokenizer ended.*/s, "it ends too soon");
  return `${error instanceof Unusable ? "value" : "json"} ${said.charAt(0).toLowerCase()}${said.slice(1)}`;
}

/** Gives each line with its line feed, and then what is left. */
function* linesOf(chunk: Buffer): Generator<Buffer> {
  for (let start = 0, end; start < chunk.length; start = end) {
    end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
    yield chunk.subarray(start, end);
  }
}

/** An array of objects, or objects one after another. Nothing after a fault can be read. */
export class JsonParser implements RecordParser {
  private readonly objects: JsonObjects;
  private bytesInRecord = 0;

  constructor(private readonly records: RecordWriter) {
    this.objects = new JsonObjects(records, true);
  }

  get line(): number {
    return this.objects.line;
  }

  feed(chunk?: Buffer): boolean {
    const openBefore = this.records.openBytes;
    try {
      for (const line of chunk ? linesOf(chunk) : []) {
        this.objects.write(line);
        if (line.at(-1) === LINE_FEED) this.objects.line++;
      }
      if (!chunk) this.objects.finish();
    } catch (error) {
      this.records.fail(this.line, faultOf(error).replace(/^value/, "json"));
      return false;
    }
    const isStuck = openBefore > 0 && this.records.openBytes === openBefore;
    this.bytesInRecord = isStuck ? this.bytesInRecord + (chunk?.length ?? 0) : this.records.openBytes;
    if (this.bytesInRecord > MOST_RECORD_BYTES) this.records.fail(this.line, "long");
    return this.bytesInRecord <= MOST_RECORD_BYTES;
  }
}

/** One object on each line, so a line that is not one spoils no other. */
export class JsonLinesParser implements RecordParser {
  line = 1;
  private objects: JsonObjects;
  private pieces: Buffer[] = [];
  private pendingBytes = 0;

  constructor(private readonly records: RecordWriter) {
    this.objects = new JsonObjects(records, false);
  }

  feed(chunk?: Buffer): boolean {
    for (const piece of chunk ? linesOf(chunk) : []) {
      this.pieces.push(piece);
      this.pendingBytes += piece.length;
      if (piece.at(-1) === LINE_FEED) this.takeLine();
    }
    if (!chunk && this.pendingBytes > 0) this.takeLine();
    if (this.pendingBytes > MOST_RECORD_BYTES) this.records.fail(this.line, "long");
    return this.pendingBytes <= MOST_RECORD_BYTES;
  }

  private takeLine(): void {
    const line = this.pieces.length === 1 ? (this.pieces[0] as Buffer) : Buffer.concat(this.pieces);
    const mark = this.records.mark();
    try {
      this.objects.line = this.line;
      this.objects.write(line);
      if (line.at(-1) === LINE_FEED) this.objects.requireClosed();
      else this.objects.finish();
    } catch (error) {
      this.records.rewind(mark);
      this.records.fail(this.line, faultOf(error), line.toString("latin1").replace(/\r?\n$/, ""));
      this.objects = new JsonObjects(this.records, false);
    }
    [this.pieces, this.pendingBytes] = [[], 0];
    this.line++;
  }
}

export function jsonParser({ format }: Layout, records: RecordWriter): RecordParser {
  return format === "jsonl" ? new JsonLinesParser(records) : new JsonParser(records);
}
