import { OPTION_UNSUPPORTED, REQUEST_INVALID } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { shortened } from "../../errors/wording";
import { Json } from "../../json/json";
import { fromHex } from "../../values/bytes";
import { CharCode, lowerCase } from "../../values/characters";
import { FILE_INVALID } from "../codes";
import { FileOptions } from "../file-options";
import { FileLayout, UTF8 } from "../layout";
import { DelimitedSniffer } from "./delimited";
import { EncodingClues, markedEncoding, unmarkedUtf16 } from "./encoding";
import { folderColumns } from "./folders";

const SIGNATURES = ["50415231", "4152524f5731", "ffffffff", "4f626a01", "4f5243"];
const SIGNED_FORMATS = ["parquet", "arrow", "arrow", "avro", "orc"];
/** Node takes these names for the Windows pages that extend them, and Java would not. */
const SAME_AS_WESTERN = ["iso-8859-1", "latin1", "latin-1", "ansi"];
const SAME_AS_JAPANESE = ["shift_jis", "shift-jis", "sjis", "cp932"];
const OTHER_SIGNATURES = ["504b0304", "d0cf11e0", "25504446", "53514c697465", "28b52ffd", "425a68393141", "fd377a58"];
const OTHER_FILES = [
  "a ZIP archive or a spreadsheet. Unpack it, or save it as CSV",
  "an Excel workbook. Save it as CSV",
  "a PDF document. Give a file with a table",
  "a SQLite database. Use shardwise copy",
  "compressed by zstd. Unpack it first",
  "compressed by bzip2. Unpack it first",
  "compressed by xz. Unpack it first",
];

function placeIn(signatures: string[], head: string): i32 {
  for (let i = 0; i < signatures.length; i++) {
    if (head.startsWith(signatures[i])) return i;
  }
  return -1;
}

/** Other than a tab or a line's end. `head` is in hexadecimal. */
function hasControlByte(head: string): bool {
  for (let i = 0; i < head.length; i += 2) {
    if (head.charAt(i) <= "1" && !["09", "0a", "0d"].includes(head.substring(i, i + 2))) return true;
  }
  return false;
}

/** The part of the text that has no character cut in two. */
function wholeLength(start: i32, length: i32, isWhole: bool): i32 {
  while (!isWhole && length > 0 && load<u8>(start + length - 1) >= 0x80) length--;
  return length;
}

/** "" unless the text starts as JSON does. A header can start with a bracket too. */
function jsonFormatOf(text: string): string {
  const body = text.trimStart();
  const second = body.substring(1, 200).trimStart().charAt(0);
  if (body.startsWith("[")) return second == "{" || second == "]" ? "json" : "";
  if (!body.startsWith("{") || (second != '"' && second != "}")) return "";
  const lines = body.substring(0, 1 << 16).split("\n", 3);
  const isLine = lines[0].trimEnd().endsWith("}") || (lines.length > 1 && lines[1].startsWith("{"));
  return isLine ? "jsonl" : "json";
}

function normalEncoding(name: string): string {
  const lower = lowerCase(name.trim()).replace("utf8", UTF8).replace("utf16", "utf-16").replace("-sig", "");
  if (SAME_AS_WESTERN.includes(lower)) return "windows-1252";
  if (SAME_AS_JAPANESE.includes(lower)) return "windows-31j";
  return lower.startsWith("cp125") ? `windows-${lower.substring(2)}` : lower;
}

class Sniffer {
  private readonly layout: FileLayout = new FileLayout();
  private readonly head: string;
  private readonly isWhole: bool;

  constructor(
    private readonly file: Json,
    private readonly options: FileOptions,
    private readonly known: string[],
  ) {
    this.head = file.getText("head");
    this.isWhole = file.getFlag("isWhole");
  }

  sniff(): Json {
    const layout = this.layout;
    layout.name = this.file.getText("name");
    layout.constants = folderColumns(this.file.getText("folders"));
    const bytes = fromHex(this.head);
    if (!bytes) fail(REQUEST_INVALID, "file.head is not hexadecimal.");
    if (!bytes || (!this.file.has("encoding") && this.sniffBinary()))
      return Json.object().set("layout", layout.toJson());
    const start = changetype<i32>(bytes);
    const encoding = this.file.has("encoding")
      ? this.file.getText("encoding")
      : this.encodingOf(start, bytes.byteLength);
    if (encoding != UTF8 && !this.file.has("encoding")) return Json.object().setText("encoding", encoding);
    layout.encoding = encoding;
    layout.isEncodingKnown = encoding != UTF8 || this.options.has("encoding") || markedEncoding(this.head) != "";
    const text = String.UTF8.decodeUnsafe(start, wholeLength(start, bytes.byteLength, this.isWhole));
    this.sniffText(text.charCodeAt(0) == 0xfeff ? text.substring(1) : text);
    return Json.object().set("layout", layout.toJson());
  }

  private get shownName(): string {
    return shortened(this.layout.name, 300);
  }

  /** Gives false for text. */
  private sniffBinary(): bool {
    const other = placeIn(OTHER_SIGNATURES, this.head);
    if (other >= 0) fail(FILE_INVALID, `${this.shownName} is ${OTHER_FILES[other]}.`);
    const signed = placeIn(SIGNATURES, this.head);
    // A header may start with PAR1 or ORC, but then has no control character after it.
    const isHeader = (signed == 0 || signed == SIGNATURES.length - 1) && !hasControlByte(this.head.substring(0, 64));
    const given = this.options.has("format") ? this.options.text("format") : "";
    const format = SIGNED_FORMATS.includes(given) ? given : signed >= 0 && !isHeader ? SIGNED_FORMATS[signed] : "";
    if (format == "") return failed();
    if (given != "" && given != format) {
      fail(
        FILE_INVALID,
        `${this.shownName} is ${format}, and ${this.options.nameOf("format")} is ${given}. Mend that.`,
      );
    } else if (this.options.isJob ? format == "arrow" : format == "avro" || format == "orc") {
      const loader = this.options.isJob ? "shardwise load" : "shardwise-load, on Spark";
      fail(OPTION_UNSUPPORTED, `${this.shownName} is ${format}, which this loader does not read. Use ${loader}.`);
    }
    this.layout.format = format;
    this.layout.findings.push(format == "orc" ? "ORC" : format.charAt(0).toUpperCase() + format.substring(1));
    return true;
  }

  /** A byte-order mark comes before the option, since a folder can have files of several kinds. */
  private encodingOf(start: i32, length: i32): string {
    const marked = markedEncoding(this.head);
    const given = normalEncoding(this.options.text("encoding"));
    if (marked != "") return marked;
    if (given != "" && given != "utf-16") return given;
    const wide = unmarkedUtf16(start, length);
    if (wide != "" || given != "") return wide != "" ? wide : "utf-16le";
    const clues = new EncodingClues().lookAtLines(start, wholeLength(start, length, this.isWhole));
    if (this.isBinary(start, length)) fail(FILE_INVALID, `${this.shownName} is not text, or any format that is known.`);
    return clues.suggestsCodePage ? clues.codePage(this.layout.name, this.options) : UTF8;
  }

  private isBinary(start: i32, length: i32): bool {
    let controls = 0;
    for (let i = 0; i < length; i++) controls += <i32>load<u8>(start + i) < CharCode.Tab ? 1 : 0;
    return controls > 4 && controls * 50 > length && !this.options.has("delimiter");
  }

  private sniffText(text: string): void {
    const layout = this.layout;
    const given = this.options.has("format") ? this.options.text("format") : "";
    const name = lowerCase(layout.name).replace(".gz", "");
    const isNamedJson = name.endsWith(".json") || name.endsWith(".jsonl") || name.endsWith(".ndjson");
    const found = given == "csv" || given == "tsv" || given == "jsonl" ? "" : jsonFormatOf(text);
    const isJson = given == "" ? isNamedJson && !this.options.has("delimiter") : given.startsWith("json");
    layout.format =
      found != "" ? found : !isJson ? "csv" : given != "jsonl" && text.trimStart().startsWith("[") ? "json" : "jsonl";
    layout.findings.push(layout.format == "csv" ? "CSV" : layout.format == "json" ? "JSON" : "JSON Lines");
    layout.findings.push(layout.encoding.startsWith("utf") ? layout.encoding.toUpperCase() : layout.encoding);
    // Spark leaves an empty file for a task that had no rows.
    if (layout.isJson || (text.trim() == "" && this.isWhole && this.file.getFlag("hasOthers"))) return;
    const isTabbed = given == "tsv" || (given == "" && (name.endsWith(".tsv") || name.endsWith(".tab")));
    new DelimitedSniffer(text, this.isWhole, layout, this.options, this.known).sniff(isTabbed);
  }
}

/** Gives the file's `layout`; or the `encoding` from which the host must turn its start into UTF-8, and ask again. */
export function sniffFile(file: Json, options: FileOptions, known: string[]): Json {
  return new Sniffer(file, options, known).sniff();
}
