import { CharCode } from "../values/characters";
import { Json, JsonKind } from "./json";

function isLoneSurrogate(text: string, index: i32): bool {
  const half = text.charCodeAt(index) & 0xfc00;
  if (half == 0xd800) return (text.charCodeAt(index + 1) & 0xfc00) != 0xdc00;
  return half == 0xdc00 && (text.charCodeAt(index - 1) & 0xfc00) != 0xd800;
}

function writeText(text: string, out: string[]): void {
  out.push('"');
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const isMark = code == CharCode.DoubleQuote || code == CharCode.Backslash;
    if (!isMark && code >= CharCode.Space && !isLoneSurrogate(text, i)) continue;
    out.push(text.substring(start, i));
    if (isMark) out.push(code == CharCode.Backslash ? "\\\\" : '\\"');
    else out.push("\\u" + code.toString(16).padStart(4, "0"));
    start = i + 1;
  }
  out.push(text.substring(start));
  out.push('"');
}

function writeValue(value: Json, out: string[]): void {
  if (value.kind == JsonKind.List) {
    out.push("[");
    for (let i = 0; i < value.length; i++) {
      if (i > 0) out.push(",");
      writeValue(value.at(i), out);
    }
    out.push("]");
  } else if (value.kind == JsonKind.Object) {
    const keys = value.keys();
    out.push("{");
    for (let i = 0; i < keys.length; i++) {
      if (i > 0) out.push(",");
      writeText(keys[i], out);
      out.push(":");
      writeValue(value.get(keys[i]), out);
    }
    out.push("}");
  } else if (value.kind == JsonKind.Text) {
    writeText(value.scalar, out);
  } else {
    out.push(value.isNull ? "null" : value.scalar);
  }
}

export function stringifyJson(value: Json): string {
  const out: string[] = [];
  writeValue(value, out);
  return out.join("");
}
