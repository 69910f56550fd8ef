export const enum CharCode {
  Tab = 9,
  LineFeed = 10,
  CarriageReturn = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Quote = 39,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  UpperT = 84,
  UpperZ = 90,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Underscore = 95,
  Backtick = 96,
  LowerA = 97,
  LowerE = 101,
  LowerF = 102,
  LowerZ = 122,
  OpenBrace = 123,
  CloseBrace = 125,
}

const LOWER_CASE_BIT = 32;

export function isDigit(code: i32): bool {
  return code >= CharCode.Zero && code <= CharCode.Nine;
}

export function isLetter(code: i32): bool {
  const lower = code | LOWER_CASE_BIT;
  return lower >= CharCode.LowerA && lower <= CharCode.LowerZ;
}

export function isSpace(code: i32): bool {
  return code == CharCode.Space || (code >= CharCode.Tab && code <= CharCode.CarriageReturn);
}

export function toLower(code: i32): i32 {
  return isLetter(code) ? code | LOWER_CASE_BIT : code;
}

/** Gives -1 for anything but a hexadecimal digit. */
export function hexValue(code: i32): i32 {
  if (isDigit(code)) return code - CharCode.Zero;
  const lower = toLower(code);
  return lower >= CharCode.LowerA && lower <= CharCode.LowerF ? lower - CharCode.LowerA + 10 : -1;
}

/** Folds ASCII letters only, as databases do with unquoted names. */
export function lowerCase(text: string): string {
  const codes = new Array<i32>(text.length);
  for (let i = 0; i < text.length; i++) codes[i] = toLower(text.charCodeAt(i));
  return String.fromCharCodes(codes);
}

/** In place of `replaceAll`, which writes past its buffer if the replacement is long. */
export function replaced(text: string, part: string, replacement: string): string {
  return text.includes(part) ? text.split(part).join(replacement) : text;
}

export function splitWords(text: string): string[] {
  const words: string[] = [];
  let start = 0;
  for (let i = 0; i <= text.length; i++) {
    if (i < text.length && !isSpace(text.charCodeAt(i))) continue;
    if (i > start) words.push(text.substring(start, i));
    start = i + 1;
  }
  return words;
}

export function wordSet(text: string): Set<string> {
  const words = splitWords(text);
  const set = new Set<string>();
  for (let i = 0; i < words.length; i++) set.add(words[i]);
  return set;
}
