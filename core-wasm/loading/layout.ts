import { Json } from "../json/json";

export const UTF8 = "utf-8";

/** How one file is laid out. A host parses it by this, and passes it back with the cells. */
export class FileLayout {
  /** What the user knows the file by. */
  name: string = "";
  format: string = "csv";
  /** The host turns any other into UTF-8 before it parses. */
  encoding: string = UTF8;
  /** Whether the user or a byte-order mark has said so. */
  isEncodingKnown: bool = false;
  delimiter: string = ",";
  /** "" if no value is quoted. */
  quote: string = '"';
  escapesByBackslash: bool = false;
  newline: string = "\n";
  /** The lines before the first row, with those of the header. */
  skipLines: i32 = 0;
  hasHeader: bool = true;
  names: string[] = [];
  /** Whether a space follows each delimiter. */
  trims: bool = false;
  /** Whether rows end in delimiters that have nothing after them. */
  hasSpareDelimiters: bool = false;
  /** The columns that its folders' names give it, such as year=2024. */
  constants: Json = Json.object();
  /** What was detected, in words. */
  findings: string[] = [];

  static fromJson(json: Json): FileLayout {
    const layout = new FileLayout();
    layout.name = json.getText("name");
    layout.format = json.getText("format");
    layout.encoding = json.getText("encoding");
    layout.isEncodingKnown = json.getFlag("isEncodingKnown");
    layout.delimiter = json.getText("delimiter");
    layout.hasHeader = json.getFlag("hasHeader");
    layout.names = json.getTexts("names");
    layout.trims = json.getFlag("trims");
    layout.hasSpareDelimiters = json.getFlag("hasSpareDelimiters");
    layout.constants = json.get("constants");
    layout.findings = json.getTexts("findings");
    return layout;
  }

  get isJson(): bool {
    return this.format == "json" || this.format == "jsonl";
  }

  /** Whether its values are text, and not of types that the file declares. */
  get isText(): bool {
    return this.format == "csv" || this.isJson;
  }

  /** Whether a line's start can be found from any place in it. */
  private get canBeCut(): bool {
    return (
      (this.format == "csv" || this.format == "jsonl") &&
      this.newline == "\n" &&
      !this.encoding.startsWith("utf-16") &&
      !this.encoding.startsWith("utf-32")
    );
  }

  toJson(): Json {
    return Json.object()
      .setText("name", this.name)
      .setText("format", this.format)
      .setText("encoding", this.encoding)
      .setFlag("isEncodingKnown", this.isEncodingKnown)
      .setText("delimiter", this.delimiter)
      .setText("quote", this.quote)
      .setFlag("escapesByBackslash", this.escapesByBackslash)
      .setText("newline", this.newline)
      .setInteger("skipLines", this.skipLines)
      .setFlag("isText", this.isText)
      .setFlag("canBeCut", this.canBeCut)
      .setFlag("hasHeader", this.hasHeader)
      .setTexts("names", this.names)
      .setFlag("trims", this.trims)
      .setFlag("hasSpareDelimiters", this.hasSpareDelimiters)
      .set("constants", this.constants)
      .setTexts("findings", this.findings);
  }
}
