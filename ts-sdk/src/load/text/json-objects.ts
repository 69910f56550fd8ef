import { type ParsedTokenInfo, Tokenizer, TokenParser, TokenType } from "@streamparser/json";

import { CellKind, type RecordWriter } from "./record-writer.js";

/** Valid JSON that is no row. */
export class Unusable extends Error {}

class ExactTokenizer extends Tokenizer {
  constructor() {
    super();
    // Its own decoder would drop U+FEFF from within strings.
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    Object.assign((this as unknown as { bufferedString: object }).bufferedString, { decoder });
  }

  protected override parseNumber(digits: string): number {
    return digits as unknown as number;
  }
}

/** Makes a record of each object at the top of a text, or in an array there. A nested value stays JSON. */
export class JsonObjects {
  line = 1;
  private readonly tokenizer = new ExactTokenizer();
  private depth = 0;
  private objectDepth = 1;
  private nested = "";

  constructor(
    private readonly records: RecordWriter,
    private readonly takesArrays: boolean,
  ) {
    // It checks the grammar, and keeps no value.
    const grammar = new TokenParser({ paths: [], keepStack: false, separator: "" });
    grammar.onValue = () => undefined;
    this.tokenizer.onToken = (token) => {
      grammar.write(token);
      this.take(token);
    };
  }

  /** Throws if the bytes cannot go on as JSON. */
  write(bytes: Uint8Array): void {
    this.tokenizer.write(bytes);
  }

  finish(): void {
    this.tokenizer.end();
    this.requireClosed();
  }

  requireClosed(): void {
    if (this.depth > 0) throw new Error("it ends too soon");
  }

  private take({ token, value }: ParsedTokenInfo): void {
    const opens = token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET;
    const closes = token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET;
    if (this.depth === 0) this.objectDepth = token === TokenType.LEFT_BRACKET && this.takesArrays ? 2 : 1;
    const level = (opens ? ++this.depth : closes ? this.depth-- : this.depth) - this.objectDepth;
    const text = String(value);
    if (token === TokenType.STRING && /\p{Surrogate}/u.test(text))
      throw new Unusable("it has half of a surrogate pair");
    if (level > 0) {
      this.nested += token === TokenType.STRING ? JSON.stringify(text) : text;
      if (closes && level === 1) this.endNested();
    } else if (level === 0 && token === TokenType.LEFT_BRACE) {
      this.records.open(this.line);
    } else if (level === 0 && token === TokenType.RIGHT_BRACE) {
      this.records.close();
    } else if (token !== TokenType.COMMA && token !== TokenType.COLON && !(level < 0 && (opens || closes))) {
      if (!this.records.isOpen) throw new Unusable("it is not an object");
      const kind =
        token === TokenType.STRING ? CellKind.Quoted : token === TokenType.NULL ? CellKind.Null : CellKind.Bare;
      this.records.addText(kind, kind === CellKind.Null ? "" : text);
    }
  }

  private endNested(): void {
    this.records.addText(CellKind.Quoted, this.nested);
    this.nested = "";
  }
}
