import { LIMIT_EXCEEDED, WRITE_FAILED } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { counted, withCommas } from "../errors/wording";
import { Json } from "../json/json";

/** Each crosses the boundary with every later step of the write. */
export const MOST_REJECTS = 10000;

/** A row that is not written. `origin` is its number in the data, and `column` may be "". */
export function rejection(origin: i64, code: string, column: string, reason: string): Json {
  return Json.object()
    .setText("origin", origin.toString())
    .setText("code", code)
    .setText("column", column)
    .setText("reason", reason);
}

export function originOf(rejected: Json): i64 {
  return I64.parseInt(rejected.getText("origin"));
}

/** Hosts pass on only a failure's message, so that is where the row's number goes. */
export function failAtRow(rejected: Json, mostRejects: i32): void {
  const problem = `row ${rejected.getText("origin")}: ${rejected.getText("reason")}`;
  if (mostRejects == 0) fail(rejected.getText("code"), problem);
  else fail(LIMIT_EXCEEDED, `${problem} There are more bad rows than maxRejects, which is ${withCommas(mostRejects)}.`);
}

/**
 * The data of a load has two more columns than its schema: each row's number, and what is already known to be wrong
 * with it. So a bad row can be named, or left out.
 */
export class Marking {
  readonly rejected: Json = Json.list();
  readonly mostRejects: i32;
  private readonly rowsRead: i64;

  /** `index` is the place of the first of them. */
  constructor(
    json: Json,
    readonly index: i32,
  ) {
    this.mostRejects = json.getInteger("mostRejects");
    this.rowsRead = json.has("rows") ? I64.parseInt(json.getText("rows")) : -1;
  }

  /** A host packs them before the script's columns. */
  addTo(script: Json): void {
    const origin = Json.object().setInteger("index", this.index);
    const fault = Json.object().setInteger("index", this.index + 1);
    script.set("marks", Json.list().push(origin).push(fault)).setInteger("mostRejects", this.mostRejects);
  }

  add(rejected: Json): void {
    if (this.rejected.push(rejected).length > this.mostRejects) failAtRow(rejected, this.mostRejects);
  }

  /** Takes what the tasks have left out. Gives false unless every row is accounted for. */
  tally(results: Json, loaded: i64): bool {
    for (let task = 0; task < results.length; task++) {
      const own = results.at(task).get("rejected");
      for (let i = 0; i < own.length; i++) this.add(own.at(i));
    }
    const seen = loaded + this.rejected.length;
    if (this.rowsRead >= 0 && seen != this.rowsRead) {
      const problem = `the source had ${counted(this.rowsRead, "row")}, and ${withCommas(seen)} were loaded or rejected`;
      fail(WRITE_FAILED, `${problem}. It may have changed meanwhile: run the load again.`);
    }
    return !failed();
  }
}
