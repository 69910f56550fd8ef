import { CharCode, hexValue, isDigit, isSpace } from "../values/characters";
import { Json, JSON_NULL, JsonKind } from "./json";

/** Keeps recursion far inside the smallest stack of any host. */
export const MAX_JSON_DEPTH = 600;

const ESCAPE_LETTERS = '"\\/bfnrt';
const ESCAPED_CHARACTERS = '"\\/\b\f\n\r\t';

class JsonParser {
  private position: i32 = 0;

  constructor(private readonly source: string) {}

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
    if (this.accept(CharCode.OpenBrace)) return this.object(depth);
    if (this.accept(CharCode.OpenBracket)) return this.list(depth);
    if (this.peek() == CharCode.DoubleQuote) {
      const text = this.text();
      return text === null ? null : Json.text(text);
    }
    if (this.acceptWord("null")) return JSON_NULL;
    if (this.acceptWord("true")) return Json.boolean(true);
    if (this.acceptWord("false")) return Json.boolean(false);
    return this.number();
  }

  private object(depth: i32): Json | null {
    const object = Json.object();
    if (this.accept(CharCode.CloseBrace)) return object;
    do {
      const key = this.text();
      if (key === null || !this.accept(CharCode.Colon)) return null;
      const member = this.value(depth + 1);
      if (!member) return null;
      object.set(key, member);
    } while (this.accept(CharCode.Comma));
    return this.accept(CharCode.CloseBrace) ? object : null;
  }

  private list(depth: i32): Json | null {
    const list = Json.list();
    if (this.accept(CharCode.CloseBracket)) return list;
    do {
      const item = this.value(depth + 1);
      if (!item) return null;
      list.push(item);
    } while (this.accept(CharCode.Comma));
    return this.accept(CharCode.CloseBracket) ? list : null;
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

  private text(): string | null {
    if (!this.accept(CharCode.DoubleQuote)) return null;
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
