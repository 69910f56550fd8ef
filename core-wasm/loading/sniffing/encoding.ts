import { fail } from "../../errors/failure";
import { shortened } from "../../errors/wording";
import { Json } from "../../json/json";
import { isAscii, isUtf8 } from "../../values/bytes";
import { CharCode, isLetter } from "../../values/characters";
import { FILE_AMBIGUOUS } from "../codes";
import { FileOptions } from "../file-options";
import { UTF8 } from "../layout";

const WESTERN = "windows-1252";
const MARKS = ["efbbbf", "fffe0000", "0000feff", "fffe", "feff"];
const MARKED = [UTF8, "utf-32le", "utf-32be", "utf-16le", "utf-16be"];
/** Western Europe's page lacks these. */
const UNUSED_BYTES = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
/** Signs there, and letters in Central Europe's page or a Mac's. */
const LETTERS_ELSEWHERE = [0x82, 0x83, 0x86, 0x87, 0x88, 0x89, 0x9f, 0xa3, 0xa5, 0xaf, 0xb3, 0xb9, 0xbc, 0xbe, 0xbf];
/** No Western word has so many accents in a row, and nearly every Cyrillic or Greek one has. */
const FOREIGN_RUN = 4;

/** The encoding that a byte-order mark names, or "". `head` is in hexadecimal. */
export function markedEncoding(head: string): string {
  for (let i = 0; i < MARKS.length; i++) {
    if (head.startsWith(MARKS[i])) return MARKED[i];
  }
  return "";
}

/** UTF-16 has a zero beside each delimiter, digit and line end. Gives "" for any other text. */
export function unmarkedUtf16(start: i32, length: i32): string {
  let even = 0;
  let odd = 0;
  for (let i = 0; i + 1 < length; i += 2) {
    if (load<u8>(start + i) == 0) even++;
    if (load<u8>(start + i, 1) == 0) odd++;
  }
  if (max(even, odd) * 10 < length || min(even, odd) * 4 >= max(even, odd)) return "";
  return odd > even ? "utf-16le" : "utf-16be";
}

function looksWestern(start: i32, length: i32): bool {
  for (let i = 0, run = 0; i < length; i++) {
    const code = <i32>load<u8>(start + i);
    run = code >= 0x80 ? run + 1 : 0;
    const isInWord = i > 0 && i + 1 < length && isLetter(load<u8>(start + i - 1)) && isLetter(load<u8>(start + i + 1));
    if (run >= FOREIGN_RUN || (run > 0 && UNUSED_BYTES.includes(code))) return false;
    if (run > 0 && isInWord && LETTERS_ELSEWHERE.includes(code)) return false;
  }
  return true;
}

/** What the texts of a file with no byte-order mark say about its encoding. */
export class EncodingClues {
  /** Texts that are UTF-8 and not ASCII, which in a code page hardly happens. */
  private unicode: i32 = 0;
  private other: i32 = 0;
  private foreign: i32 = 0;

  get suggestsCodePage(): bool {
    return this.other > 0 && this.unicode == 0;
  }

  /** Gives whether the text is UTF-8. */
  look(start: i32, length: i32): bool {
    if (isAscii(start, length)) return true;
    const isValid = isUtf8(start, length);
    if (isValid) this.unicode = 1;
    else this.other = 1;
    if (!isValid && !looksWestern(start, length)) this.foreign = 1;
    return isValid;
  }

  lookAtLines(start: i32, length: i32): EncodingClues {
    for (let first = start, place = start; place <= start + length; place++) {
      if (place < start + length && <i32>load<u8>(place) > CharCode.CarriageReturn) continue;
      this.look(first, place - first);
      first = place + 1;
    }
    return this;
  }

  merge(json: Json): void {
    this.unicode |= json.getInteger("unicode");
    this.other |= json.getInteger("other");
    this.foreign |= json.getInteger("foreign");
  }

  toJson(): Json {
    return Json.object()
      .setInteger("unicode", this.unicode)
      .setInteger("other", this.other)
      .setInteger("foreign", this.foreign);
  }

  /** The code page to read the file in. It fails if that cannot be told. */
  codePage(fileName: string, options: FileOptions): string {
    if (this.foreign == 0) return WESTERN;
    const examples = "windows-1250 for Central Europe, windows-1251 for Cyrillic, macintosh, shift_jis or gbk";
    const problem = `${shortened(fileName, 300)} is not UTF-8, and does not look like ${WESTERN}`;
    fail(FILE_AMBIGUOUS, `${problem}. Set ${options.nameOf("encoding")}, as to ${examples}.`);
    return "";
  }
}
