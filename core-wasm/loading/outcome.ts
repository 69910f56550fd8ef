import { counted, shortened, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { stringifyJson } from "../json/stringify";
import { originOf } from "../rejects/marking";
import { isDigit } from "../values/characters";
import { FileOptions } from "./file-options";
import { countIn } from "./surveyed-file";

const ROW_MARKS = [": row ", "The first is row "];
const ACTIONS = ["created", "appended", "upserted", "refilled", "replaced"];
const ACTION_WORDS = ["a new table", "appended", "upserted", "overwritten", "created anew"];

/** The number by which a write's failure names a row, or "". */
function originIn(message: string): string {
  for (let i = 0; i < ROW_MARKS.length; i++) {
    const start = message.indexOf(ROW_MARKS[i]) + ROW_MARKS[i].length;
    let end = start;
    while (isDigit(message.charCodeAt(end))) end++;
    const isInPlace = i > 0 ? start >= ROW_MARKS[i].length : start == message.indexOf(":") + ROW_MARKS[i].length;
    if (isInPlace && end > start && message.charAt(end) == ":") return message.substring(start, end);
  }
  return "";
}

function placeOf(row: Json): string {
  const file = shortened(row.getText("file"), 300);
  if (row.has("line")) return `${file}, line ${row.getText("line")}`;
  return row.has("row") ? `${file}, row ${row.getText("row")}` : `a row of ${file}`;
}

/** How a load's write has ended, in the terms of its files. */
export class Outcome {
  private readonly failure: string;
  private readonly rejected: Json[] = [];
  private readonly found: Map<string, Json> = new Map();

  /** `call` has the write's `result`, or the `message` of its failure. */
  constructor(
    private readonly call: Json,
    private readonly options: FileOptions,
  ) {
    this.failure = call.getText("message");
    const rejected = call.get("result").get("rejected");
    for (let i = 0; i < rejected.length; i++) this.rejected.push(rejected.at(i));
    this.rejected.sort((left, right) => <i32>Math.sign(<f64>(originOf(left) - originOf(right))));
    const found = call.get("found");
    for (let i = 0; i < found.length; i++) this.found.set(found.at(i).getText("origin"), found.at(i));
  }

  /** Gives the `origins` of the rows that the host must find first; or the `message`, or the `text` and the `rejects`. */
  report(): Json {
    const named = originIn(this.failure);
    const origins = named != "" ? [named] : this.rejected.map<string>((row) => row.getText("origin"));
    if (origins.length > 0 && !this.call.has("found")) return Json.object().setTexts("origins", origins);
    if (this.failure == "") {
      return Json.object()
        .setText("text", this.summary())
        .setTexts("rejects", this.rejectLines())
        .setText("ifUnstored", "The table has its rows, so do not load them again. The rejects are above.");
    }
    const message = this.failure.replace("than maxRejects", `than ${this.options.nameOf("maxRejects")}`);
    return Json.object().setText(
      "message",
      this.found.has(named) ? message.replace(`row ${named}`, placeOf(this.found.get(named))) : message,
    );
  }

  private summary(): string {
    const result = this.call.get("result");
    const table = this.call.getText("table");
    const action = ACTIONS.indexOf(result.getText("action"));
    if (action < 0) return `${table} exists, and was left as it is.`;
    const rows = countIn(result, "rows");
    const loaded = `Loaded ${counted(rows, "row")} into ${table} (${ACTION_WORDS[action]}).`;
    if (!this.options.has("rejectFile")) return loaded;
    const rejected = this.rejected.length;
    const file = shortened(this.options.text("rejectFile"), 300);
    return `${loaded} Rejected ${withCommas(rejected)} of the ${withCommas(rows + rejected)} that were read, to ${file}.`;
  }

  private rejectLines(): string[] {
    const lines: string[] = [];
    for (let i = 0; i < this.rejected.length; i++) {
      const rejected = this.rejected[i];
      const origin = rejected.getText("origin");
      const row = this.found.has(origin) ? this.found.get(origin) : Json.object();
      const line = Json.object().set("file", row.get("file"));
      line.set(row.has("line") ? "line" : "row", row.get(row.has("line") ? "line" : "row"));
      if (rejected.getText("column") != "") line.set("column", rejected.get("column"));
      line.set("code", rejected.get("code")).set("reason", rejected.get("reason")).set("values", row.get("values"));
      lines.push(stringifyJson(line));
    }
    return lines;
  }
}
