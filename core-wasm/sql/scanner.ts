import { CharCode, isDigit, isLetter, isSpace, lowerCase, replaced } from "../values/characters";

/** The lexical habits in which databases differ. */
export class Syntax {
  /** `$tag$ ... $tag$` and `E'...'` strings, and comments that nest. */
  postgresStrings: bool = false;
  backtickNames: bool = false;
  bracketNames: bool = false;
  /** Backslash escapes in every string, `#` comments, and `--` only before a space. */
  mysqlStrings: bool = false;
  /** Words that start with `%` or `$`, such as `%ID` and `$HOROLOG`. */
  markedWords: bool = false;
}

export enum TokenKind {
  Word,
  QuotedName,
  Text,
  Number,
  Mark,
}

export class Token {
  constructor(
    readonly kind: TokenKind,
    /** A word in lower case; a quoted name or a string without its quotes. */
    readonly text: string,
    readonly start: i32,
    readonly end: i32,
    /** How many brackets are open around it. A bracket counts as outside itself. */
    readonly depth: i32,
  ) {}

  get isName(): bool {
    return this.kind == TokenKind.Word || this.kind == TokenKind.QuotedName;
  }

  is(wordOrMark: string): bool {
    return (this.kind == TokenKind.Word || this.kind == TokenKind.Mark) && this.text == wordOrMark;
  }
}

const NO_TOKEN = new Token(TokenKind.Mark, "", 0, 0, 0);

function startsWord(code: i32): bool {
  return isLetter(code) || code == CharCode.Underscore || code >= 0x80;
}

/**
 * SQL cut into tokens. It is no parser: it finds what is code and what is a string or a comment,
 * which is enough to wrap any valid query, and never refuses one for its grammar.
 */
export class ScannedSql {
  readonly tokens: Token[] = [];
  /** Why the text cannot be embedded in a statement, or "". */
  problem: string = "";
  private position: i32 = 0;
  private depth: i32 = 0;

  constructor(
    readonly source: string,
    private readonly syntax: Syntax,
  ) {}

  static scan(source: string, syntax: Syntax): ScannedSql {
    const sql = new ScannedSql(source, syntax);
    while (sql.position < source.length && sql.problem == "") sql.step();
    if (sql.depth > 0) sql.refuse("a bracket is never closed", source.length - 1);
    while (sql.at(sql.tokens.length - 1).is(";")) sql.tokens.pop();
    const semicolon = sql.find(";", 0, true);
    if (semicolon >= 0) sql.refuse("a second statement starts", sql.at(semicolon).start);
    return sql;
  }

  get length(): i32 {
    return this.tokens.length;
  }

  at(index: i32): Token {
    return index >= 0 && index < this.tokens.length ? this.tokens[index] : NO_TOKEN;
  }

  /** The source from one token to another, both included. It never ends in a comment. */
  between(first: i32, last: i32): string {
    return last < first ? "" : this.source.substring(this.at(first).start, this.at(last).end);
  }

  /** The statement without the semicolons and comments around it. */
  get statement(): string {
    return this.between(0, this.length - 1);
  }

  find(wordOrMark: string, from: i32 = 0, atAnyDepth: bool = false): i32 {
    for (let i = from; i < this.length; i++) {
      if (this.tokens[i].is(wordOrMark) && (atAnyDepth || this.tokens[i].depth == 0)) return i;
    }
    return -1;
  }

  closingBracket(open: i32): i32 {
    let index = open + 1;
    while (index < this.length && this.tokens[index].depth > this.tokens[open].depth) index++;
    return index;
  }

  private refuse(problem: string, position: i32): void {
    if (this.problem == "") this.problem = `${problem} at character ${position + 1}`;
  }

  private ahead(offset: i32): i32 {
    return this.source.charCodeAt(this.position + offset);
  }

  private add(kind: TokenKind, text: string, start: i32): void {
    this.tokens.push(new Token(kind, text, start, this.position, this.depth));
  }

  private step(): void {
    const code = this.ahead(0);
    const syntax = this.syntax;
    if (isSpace(code) || code == 0xfeff) this.position++;
    else if (this.atLineComment()) this.skipLine();
    else if (code == CharCode.Slash && this.ahead(1) == CharCode.Star) this.skipBlockComment();
    else if (code == CharCode.Quote) this.readQuoted(TokenKind.Text, "'", this.stringHasEscapes());
    else if (code == CharCode.DoubleQuote) this.readQuoted(TokenKind.QuotedName, '"', syntax.mysqlStrings);
    else if (code == CharCode.Backtick && syntax.backtickNames) this.readQuoted(TokenKind.QuotedName, "`", false);
    else if (code == CharCode.OpenBracket && syntax.bracketNames) this.readQuoted(TokenKind.QuotedName, "]", false);
    else if (code == CharCode.Dollar && syntax.postgresStrings) this.readDollarQuoted();
    else if (startsWord(code) || isDigit(code) || this.atMarkedWord()) this.readWord();
    else this.readMark();
  }

  private atMarkedWord(): bool {
    const isMark = this.ahead(0) == CharCode.Percent || this.ahead(0) == CharCode.Dollar;
    return this.syntax.markedWords && isMark && startsWord(this.ahead(1));
  }

  private atLineComment(): bool {
    const dashes = this.ahead(0) == CharCode.Minus && this.ahead(1) == CharCode.Minus;
    if (!this.syntax.mysqlStrings) return dashes;
    return this.ahead(0) == CharCode.Hash || (dashes && this.ahead(2) <= CharCode.Space);
  }

  private skipLine(): void {
    for (; this.position < this.source.length && this.ahead(0) != CharCode.LineFeed; this.position++) {
      if (this.ahead(0) == CharCode.CarriageReturn && this.syntax.postgresStrings) return;
    }
  }

  private skipBlockComment(): void {
    const start = this.position;
    const runsAsCode = this.source.startsWith("/*!", start) || this.source.startsWith("/*M!", start);
    let open = 1;
    for (this.position += 2; open > 0 && this.position < this.source.length;) {
      const closes = this.ahead(0) == CharCode.Star && this.ahead(1) == CharCode.Slash;
      const opens = this.ahead(0) == CharCode.Slash && this.ahead(1) == CharCode.Star && this.syntax.postgresStrings;
      if (closes) open--;
      if (opens) open++;
      this.position += closes || opens ? 2 : 1;
    }
    if (open > 0) this.refuse("a comment is never closed", start);
    if (runsAsCode && this.syntax.mysqlStrings) this.add(TokenKind.Mark, "/*!", start);
  }

  private stringHasEscapes(): bool {
    const previous = this.at(this.length - 1);
    return (
      this.syntax.mysqlStrings || (this.syntax.postgresStrings && previous.is("e") && previous.end == this.position)
    );
  }

  private readQuoted(kind: TokenKind, closing: string, hasEscapes: bool): void {
    const start = this.position++;
    const closingCode = closing.charCodeAt(0);
    while (this.position < this.source.length) {
      const closes = this.ahead(0) == closingCode;
      const doubled = closes && this.ahead(1) == closingCode;
      this.position += doubled || (hasEscapes && this.ahead(0) == CharCode.Backslash) ? 2 : 1;
      if (closes && !doubled) {
        const content = this.source.substring(start + 1, this.position - 1);
        this.add(kind, replaced(content, closing + closing, closing), start);
        return;
      }
    }
    this.refuse("a quote is never closed", start);
  }

  private readDollarQuoted(): void {
    const start = this.position;
    let tagLength = 1;
    while (startsWord(this.ahead(tagLength)) || (tagLength > 1 && isDigit(this.ahead(tagLength)))) tagLength++;
    if (this.ahead(tagLength) != CharCode.Dollar) {
      this.readMark();
      return;
    }
    const tag = this.source.substring(start, start + tagLength + 1);
    const close = this.source.indexOf(tag, start + tag.length);
    if (close < 0) {
      this.refuse("a quote is never closed", start);
      return;
    }
    this.position = close + tag.length;
    this.add(TokenKind.Text, this.source.substring(start + tag.length, close), start);
  }

  private readWord(): void {
    const start = this.position;
    const kind = isDigit(this.ahead(0)) ? TokenKind.Number : TokenKind.Word;
    this.position++;
    while (startsWord(this.ahead(0)) || isDigit(this.ahead(0)) || this.ahead(0) == CharCode.Dollar) this.position++;
    this.add(kind, lowerCase(this.source.substring(start, this.position)), start);
  }

  private readMark(): void {
    const start = this.position++;
    const mark = this.source.charAt(start);
    if (mark == ")" && --this.depth < 0) this.refuse("a bracket closes that was never opened", start);
    this.add(TokenKind.Mark, mark, start);
    if (mark == "(") this.depth++;
  }
}
