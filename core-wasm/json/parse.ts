import { CharCode, hexValue, isDigit, isSpace } from "../values/characters";
import { Json, JSON_NULL, JsonKind } from "./json";

/** Keeps recursion far inside the smallest stack of any host. */
export const MAX_JSON_DEPTH = 600;

const ESCAPE_LETTERS = '"\\/bfnrt';
const ESCAPED_CHARACTERS = '"\\/\b\f\n\r\t';

/** Keys and short values come again in every row, and are made once. */
const LONGEST_KEPT_TEXT = 32;
const MOST_KEPT_TEXTS = 1024;

class JsonParser {
  private position: i32 = 0;
  /** The members of the lists and objects that are open. */
  private readonly items: Json[] = [];
  private readonly names: string[] = [];
  private latestNames: string[] = [];
  /** By their hashes. */
  private readonly kept: StaticArray<Json | null>;

  constructor(private readonly source: string) {
    this.kept = new StaticArray<Json | null>(source.length < 16 * MOST_KEPT_TEXTS ? 16 : MOST_KEPT_TEXTS);
  }

  document(): Json | null {
    const value = this.value(0);
    return this.peek() == -1 ? value : null;
  }

  private peek(): i32 {
    while (isSpace(this.source.charCodeAt(this.position))) this.position++;
    return this.source.charCodeAt(this.position);
  }

  private accept(code: i32): bool {
    if (this.peek() != code) return false;
    this.position++;
    return true;
  }

  private acceptWord(word: string): bool {
    if (!this.source.startsWith(word, this.position)) return false;
    this.position += word.length;
    return true;
  }

  private value(depth: i32): Json | null {
    if (depth > MAX_JSON_DEPTH) return null;
    if (this.accept(CharCode.DoubleQuote)) return this.text();
    if (this.accept(CharCode.OpenBrace)) return this.object(depth);
    if (this.accept(CharCode.OpenBracket)) return this.list(depth);
    if (this.acceptWord("null")) return JSON_NULL;
    if (this.acceptWord("true")) return Json.boolean(true);
    if (this.acceptWord("false")) return Json.boolean(false);
    return this.number();
  }

  private object(depth: i32): Json | null {
    const firstItem = this.items.length;
    const firstName = this.names.length;
    if (this.accept(CharCode.CloseBrace)) return Json.object();
    do {
      const key = this.accept(CharCode.DoubleQuote) ? this.text() : null;
      const member = key && this.accept(CharCode.Colon) ? this.value(depth + 1) : null;
      if (!member) return null;
      this.names.push(key!.scalar);
      this.items.push(member);
    } while (this.accept(CharCode.Comma));
    return this.accept(CharCode.CloseBrace) ? Json.holding(this.takeItems(firstItem), this.takeNames(firstName)) : null;
  }

  private takeItems(first: i32): Json[] {
    const taken = this.items.slice(first);
    this.items.length = first;
    return taken;
  }

  private takeNames(first: i32): string[] {
    let isSame = this.latestNames.length == this.names.length - first;
    for (let i = 0; i < this.latestNames.length && isSame; i++) isSame = this.latestNames[i] == this.names[first + i];
    if (!isSame) this.latestNames = this.names.slice(first);
    this.names.length = first;
    return this.latestNames;
  }

  private list(depth: i32): Json | null {
    const first = this.items.length;
    if (this.accept(CharCode.CloseBracket)) return Json.list();
    do {
      const item = this.value(depth + 1);
      if (!item) return null;
      this.items.push(item);
    } while (this.accept(CharCode.Comma));
    return this.accept(CharCode.CloseBracket) ? Json.holding(this.takeItems(first), null) : null;
  }

  private digits(): bool {
    const start = this.position;
    while (isDigit(this.source.charCodeAt(this.position))) this.position++;
    return this.position > start;
  }

  private number(): Json | null {
    const start = this.position;
    this.acceptWord("-");
    if (!this.digits()) return null;
    if (this.acceptWord(".") && !this.digits()) return null;
    if (this.acceptWord("e") || this.acceptWord("E")) {
      if (!this.acceptWord("-")) this.acceptWord("+");
      if (!this.digits()) return null;
    }
    return new Json(JsonKind.Number, this.source.substring(start, this.position));
  }

  /** After its opening quote. */
  private text(): Json | null {
    const start = this.position;
    const characters = changetype<usize>(this.source);
    const limit = min(this.source.length, start + LONGEST_KEPT_TEXT);
    let hash: u32 = 0;
    for (let end = start; end < limit; end++) {
      const code = <i32>load<u16>(characters + (end << 1));
      if (code == CharCode.DoubleQuote) return this.keptText(start, end, hash);
      if (code == CharCode.Backslash) break;
      hash = hash * 31 + code;
    }
    const text = this.longText();
    return text !== null ? Json.text(text) : null;
  }

  private keptText(start: i32, end: i32, hash: u32): Json {
    const slot = (<i32>(hash ^ (hash >> 11))) & (this.kept.length - 1);
    const kept = unchecked(this.kept[slot]);
    this.position = end + 1;
    if (kept && kept.scalar.length == end - start && this.source.startsWith(kept.scalar, start)) return kept;
    const made = Json.text(this.source.substring(start, end));
    this.kept[slot] = made;
    return made;
  }

  private longText(): string | null {
    let pieces: string[] | null = null;
    let start = this.position;
    while (this.position < this.source.length) {
      const code = this.source.charCodeAt(this.position++);
      if (code != CharCode.DoubleQuote && code != CharCode.Backslash) continue;
      const piece = this.source.substring(start, this.position - 1);
      if (code == CharCode.DoubleQuote) return pieces ? pieces.join("") + piece : piece;
      const escaped = this.escape();
      if (escaped < 0) return null;
      if (!pieces) pieces = [];
      pieces.push(piece + String.fromCharCode(escaped));
      start = this.position;
    }
    return null;
  }

  private escape(): i32 {
    if (this.position >= this.source.length) return -1;
    const letter = this.source.charAt(this.position++);
    if (letter != "u") return ESCAPED_CHARACTERS.charCodeAt(ESCAPE_LETTERS.indexOf(letter));
    let code = 0;
    for (let i = 0; i < 4; i++) {
      const digit = hexValue(this.source.charCodeAt(this.position++));
      if (digit < 0) return -1;
      code = code * 16 + digit;
    }
    return code;
  }
}

/** Gives null for text that is not JSON, or is nested too deeply. */
export function parseJson(source: string): Json | null {
  return new JsonParser(source).document();
}
