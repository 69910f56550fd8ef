import { Scratch } from "../codecs/scratch";
import { CharCode } from "../values/characters";
import { Json, JsonKind } from "./json";

function isLoneSurrogate(text: string, index: i32): bool {
  const half = text.charCodeAt(index) & 0xfc00;
  if (half == 0xd800) return (text.charCodeAt(index + 1) & 0xfc00) != 0xdc00;
  return half == 0xdc00 && (text.charCodeAt(index - 1) & 0xfc00) != 0xd800;
}

/** Writes UTF-16 into one buffer, as a string for each piece would keep the allocator busy. */
@final
class JsonWriter {
  private readonly memory: Scratch = new Scratch();
  private used: i32 = 0;

  finish(): string {
    const text = String.UTF16.decodeUnsafe(this.memory.place, this.used);
    this.memory.free();
    return text;
  }

  value(value: Json): void {
    if (value.kind == JsonKind.List) this.list(value);
    else if (value.kind == JsonKind.Object) this.object(value);
    else if (value.kind == JsonKind.Text) this.text(value.scalar);
    else this.plain(value.isNull ? "null" : value.scalar);
  }

  private list(list: Json): void {
    this.mark(CharCode.OpenBracket);
    for (let i = 0; i < list.length; i++) {
      if (i > 0) this.mark(CharCode.Comma);
      this.value(list.at(i));
    }
    this.mark(CharCode.CloseBracket);
  }

  private object(object: Json): void {
    const keys = object.keys();
    this.mark(CharCode.OpenBrace);
    for (let i = 0; i < keys.length; i++) {
      if (i > 0) this.mark(CharCode.Comma);
      this.text(keys[i]);
      this.mark(CharCode.Colon);
      this.value(object.valueAt(i));
    }
    this.mark(CharCode.CloseBrace);
  }

  private text(text: string): void {
    this.mark(CharCode.DoubleQuote);
    let start = 0;
    for (let i = 0, length = text.length; i < length; i++) {
      const code = <i32>load<u16>(changetype<usize>(text) + (i << 1));
      const isMark = code == CharCode.DoubleQuote || code == CharCode.Backslash;
      if (!isMark && code >= CharCode.Space && (code < 0xd800 || !isLoneSurrogate(text, i))) continue;
      this.plain(text, start, i);
      this.mark(CharCode.Backslash);
      if (!isMark) this.plain("u" + code.toString(16).padStart(4, "0"));
      start = isMark ? i : i + 1;
    }
    this.plain(text, start);
    this.mark(CharCode.DoubleQuote);
  }

  private mark(code: i32): void {
    store<u16>(this.memory.reserve(this.used + 2) + this.used, code);
    this.used += 2;
  }

  private plain(text: string, start: i32 = 0, end: i32 = text.length): void {
    const bytes = (end - start) << 1;
    memory.copy(this.memory.reserve(this.used + bytes) + this.used, changetype<i32>(text) + (start << 1), bytes);
    this.used += bytes;
  }
}

export function stringifyJson(value: Json): string {
  const writer = new JsonWriter();
  writer.value(value);
  return writer.finish();
}
