import { fail } from "../../errors/failure";
import { shortened } from "../../errors/wording";
import { isUtf8 } from "../../values/bytes";
import { hexValue, replaced } from "../../values/characters";
import { FILE_INVALID } from "../codes";

const BLANKS = " \t\f";
const ESCAPE_LETTERS = "tnrf";
const ESCAPED = "\t\n\r\f";

export class Property {
  constructor(
    readonly name: string,
    readonly value: string,
  ) {}
}

/** UTF-16 after its byte-order mark; else UTF-8; else Latin-1, as Java has always read such files. */
export function decodeText(bytes: ArrayBuffer): string {
  const start = changetype<i32>(bytes);
  const length = bytes.byteLength;
  const mark = length >= 2 ? <i32>load<u16>(start) : 0;
  const isWide = mark == 0xfeff || mark == 0xfffe;
  const codes = new Array<i32>(isWide ? length >> 1 : length);
  for (let i = 0; i < codes.length; i++) {
    const unit = isWide ? load<u16>(start + 2 * i) : <u16>load<u8>(start + i);
    codes[i] = <i32>(mark == 0xfffe ? bswap<u16>(unit) : unit);
  }
  const text = !isWide && isUtf8(start, length) ? String.UTF8.decode(bytes) : String.fromCharCodes(codes);
  return text.charCodeAt(0) == 0xfeff ? text.substring(1) : text;
}

function afterBlanks(text: string, place: i32): i32 {
  while (place < text.length && BLANKS.includes(text.charAt(place))) place++;
  return place;
}

/** Whether the character there has an odd number of backslashes before it. */
function isEscaped(text: string, place: i32): bool {
  let first = place;
  while (first > 0 && text.charAt(first - 1) == "\\") first--;
  return (place - first) % 2 == 1;
}

function unescaped(text: string, place: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (let i = text.indexOf("\\"); i >= 0; i = text.indexOf("\\", copied)) {
    const letter = text.charAt(i + 1);
    pieces.push(text.substring(copied, i));
    copied = i + (letter == "u" ? 6 : 2);
    let code = 0;
    for (let j = i + 2; j < copied && code >= 0; j++)
      code = hexValue(text.charCodeAt(j)) < 0 ? -1 : code * 16 + hexValue(text.charCodeAt(j));
    if (code < 0)
      fail(FILE_INVALID, `${place}: \\u is not followed by four hexadecimal digits. Write a backslash as \\\\.`);
    const known = letter == "" ? -1 : ESCAPE_LETTERS.indexOf(letter);
    pieces.push(letter == "u" ? String.fromCharCode(max(code, 0)) : known >= 0 ? ESCAPED.charAt(known) : letter);
  }
  return pieces.join("") + text.substring(copied);
}

/** Blanks at the end of a value are dropped, as the Kinetica loader's library did, unless they are escaped. */
function parseLine(line: string, place: string): Property {
  let end = 0;
  while (end < line.length && (!`=:${BLANKS}`.includes(line.charAt(end)) || isEscaped(line, end))) end++;
  let start = afterBlanks(line, end);
  if (line.charAt(start) == "=" || line.charAt(start) == ":") start = afterBlanks(line, start + 1);
  let last = line.length;
  while (last > start && BLANKS.includes(line.charAt(last - 1)) && !isEscaped(line, last - 1)) last--;
  return new Property(unescaped(line.substring(0, end), place), unescaped(line.substring(start, last), place));
}

/** The syntax of `java.util.Properties`. A name may occur more than once. */
export function parseProperties(text: string, fileName: string): Property[] {
  const lines = replaced(replaced(text, "\r\n", "\n"), "\r", "\n").split("\n");
  const properties: Property[] = [];
  for (let i = 0; i < lines.length; i++) {
    const place = `${shortened(fileName, 300)}, line ${i + 1}`;
    let line = lines[i].substring(afterBlanks(lines[i], 0));
    if (line == "" || line.startsWith("#") || line.startsWith("!")) continue;
    const continued: string[] = [];
    while (isEscaped(line, line.length)) {
      continued.push(line.slice(0, -1));
      const next = ++i < lines.length ? lines[i] : "";
      line = next.substring(afterBlanks(next, 0));
    }
    line = continued.join("") + line;
    if (line != "") properties.push(parseLine(line, place));
  }
  return properties;
}
