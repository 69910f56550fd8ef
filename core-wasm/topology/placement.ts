import { Json } from "../json/json";
import { percentDecode, percentEncode } from "../options/server-url";
import { WritePlan } from "../writing/write-plan";

// A shard's table says how its rows were chosen, in the text of a CHECK that always holds. That goes wherever
// the table goes, and needs no table of ours. docs/sharding.md describes it: it is a stored format.

const MARK = "'shardwise_shard ";
export const PLACEMENT_VERSION = 1;
/** The method of a table whose coordinator has the rule. */
export const BY_COORDINATOR = "coordinator";

function checksSql(plan: WritePlan): string {
  return plan.writer.dialect.checksSql(plan.target.reference, plan.target.name);
}

export class Placement {
  version: i32 = PLACEMENT_VERSION;

  constructor(
    readonly method: string,
    /** From 0. */
    readonly index: i32,
    readonly count: i32,
    readonly columns: string[],
  ) {}

  /** Null if the table has none, or while it waits. */
  static find(plan: WritePlan): Placement | null {
    const sql = plan.target.exists && !plan.target.isView ? checksSql(plan) : "";
    const rows = sql != "" ? plan.writer.rows("checks", sql) : null;
    return rows ? Placement.among(rows) : null;
  }

  /** `rows` answer a dialect's `checksSql`. */
  static among(rows: Json): Placement | null {
    for (let i = 0; i < rows.length; i++) {
      const definition = rows.at(i).valueAt(0).scalar + rows.at(i).valueAt(1).scalar;
      const start = definition.indexOf(MARK);
      if (start >= 0) return Placement.parse(definition.substring(start + MARK.length).split("'")[0]);
    }
    return null;
  }

  private static parse(text: string): Placement {
    const words = text.split(" ").concat(["", "", "", ""]);
    const columns =
      words[4] == "" ? new Array<string>() : words[4].split(",").map<string>((name) => percentDecode(name));
    const placement = new Placement(words[1], I32.parseInt(words[2]), I32.parseInt(words[3]), columns);
    placement.version = I32.parseInt(words[0]);
    return placement;
  }

  /** All but the index, which is what the shards of one table have in common. */
  get scheme(): string {
    return `${this.method} ${this.count} ${this.encodedColumns}`;
  }

  /** Has the plan's new table say it, where the database can be asked for it again. */
  markOn(plan: WritePlan): void {
    if (checksSql(plan) == "") return;
    const text = `${this.version} ${this.method} ${this.index} ${this.count} ${this.encodedColumns}`.trimEnd();
    plan.moreItems.push(`CONSTRAINT shardwise_${plan.order.jobId} CHECK (${MARK}${text}' <> '')`);
  }

  private get encodedColumns(): string {
    return this.columns.map<string>((name) => percentEncode(name)).join(",");
  }
}
