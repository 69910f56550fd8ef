import { Json } from "../../json/json";
import { UPDATE_HINT } from "../../kinetica-api/exchange";
import { ScannedSql } from "../../sql/scanner";
import { FIRST_RETRY_TAG, taskOfTag } from "../../writing/attempt-tag";
import { changeState, LOADING, recordJob, RENAMING } from "../../writing/ledger";
import { loadedSlots, Pair } from "../../writing/pair";
import { jobNote } from "../../writing/scripts";
import { Slot, slotReferences } from "../../writing/slot";
import { SINGLE_VERSION } from "../../writing/working-tables";
import { REPLACED, UPSERTED, WritePlan } from "../../writing/write-plan";
import { TableLayout } from "./kinetica-layout";
import { definitionOf } from "./kinetica-slots";

const TAG_COLUMN = "shardwise_attempt";
const LEDGER_COLUMNS = "task INTEGER NOT NULL, row_count BIGINT, state VARCHAR(16), note VARCHAR, PRIMARY KEY (task)";

function keyItems(kind: string, slots: Slot[]): string[] {
  return slots.length == 0 ? new Array<string>() : [`${kind} KEY (${slotReferences(slots)})`];
}

/** A column may have been loaded in a wider type, whose values have since been found to fit. */
function stagedValue(pair: Pair): string {
  const value = `s.${pair.slot.reference}`;
  return pair.loaded.declared == pair.slot.declared ? value : `CAST(${value} AS ${pair.slot.declared})`;
}

/** The SQL of a write through a working table, whose alias is `s`. */
export class Statements {
  /** Holds for the working rows of the attempts that count. */
  private counts: string = `s.${TAG_COLUMN} < ${FIRST_RETRY_TAG}`;

  constructor(
    private readonly plan: WritePlan,
    private readonly layout: TableLayout,
  ) {}

  /** Of each task, only the attempt that gave its result counts. The others may have left rows, or still be running. */
  keepAttempts(results: Json): void {
    const retries: string[] = [];
    const tasks: string[] = [];
    for (let i = 0; i < results.length; i++) {
      const tag = I64.parseInt(results.at(i).getText("tag"));
      if (tag < FIRST_RETRY_TAG) continue;
      retries.push(tag.toString());
      tasks.push(taskOfTag(tag).toString());
    }
    if (retries.length == 0) return;
    const firsts = `${this.counts} AND s.${TAG_COLUMN} NOT IN (${tasks.join(", ")})`;
    this.counts = `((${firsts}) OR s.${TAG_COLUMN} IN (${retries.join(", ")}))`;
  }

  open(): string[] {
    return this.plan.preparations.concat([`CREATE TABLE ${this.plan.tables.ledger} (${LEDGER_COLUMNS})`]);
  }

  /** With the table's own key, each working row lies on the worker that it is copied to. */
  prepare(process: Json, keys: Pair[]): string[] {
    const tables = this.plan.tables;
    const slots = loadedSlots(this.layout.pairsOf(this.layout.slots));
    const items = slots
      .map<string>((slot) => `${slot.reference} ${slot.declared}`)
      .concat([`${TAG_COLUMN} BIGINT NOT NULL`])
      .concat(keyItems("SHARD", loadedSlots(keys)));
    const record = recordJob(tables.ledger, jobNote(this.plan, SINGLE_VERSION, process));
    return [record, `CREATE TABLE ${tables.rows} (${items.join(", ")})`];
  }

  count(): string {
    return `SELECT COUNT(*) FROM ${this.source}`;
  }

  /** Gives a key that the data has twice. */
  repeatedKey(keys: Pair[]): string {
    const values = keys.map<string>((key) => `s.${key.slot.reference}`).join(", ");
    return `SELECT ${values} FROM ${this.source} GROUP BY ${values} HAVING COUNT(*) > 1 LIMIT 1`;
  }

  /** Gives a key of the data's that the target has already. */
  takenKey(keys: Pair[]): string {
    const values = keys.map<string>((key) => `s.${key.slot.reference}`).join(", ");
    const match = keys.map<string>((key) => `t.${key.slot.reference} = s.${key.slot.reference}`).join(" AND ");
    const join = `${this.plan.tables.rows} s JOIN ${this.plan.target.reference} t ON ${match}`;
    return `SELECT ${values} FROM ${join} WHERE ${this.counts} LIMIT 1`;
  }

  createFresh(): string {
    const layout = this.layout;
    const items = layout.slots
      .map<string>((slot) => `${slot.reference} ${definitionOf(slot)}`)
      .concat(keyItems("PRIMARY", layout.primaryKey))
      .concat(keyItems("SHARD", layout.shardKey));
    const kind = layout.isReplicated ? "REPLICATED TABLE" : "TABLE";
    const ending = ScannedSql.scan(this.plan.order.options.text("createTableOptions"), this.plan.writer.dialect.syntax);
    return `CREATE ${kind} ${this.plan.tables.fresh} (${items.join(", ")}) ${ending.statement}`.trimEnd();
  }

  /** The old table gets another name first, so that `recover` can tell how far this got. */
  swapIn(): string[] {
    const tables = this.plan.tables;
    const target = this.plan.target;
    const script = [changeState(tables.ledger, LOADING, RENAMING)];
    if (this.plan.action == REPLACED) script.push(`ALTER TABLE ${target.reference} RENAME TO ${tables.named("old")}`);
    return script.concat([`ALTER TABLE ${tables.fresh} RENAME TO ${target.bareName}`]);
  }

  truncate(): string {
    return `TRUNCATE TABLE ${this.plan.target.reference}`;
  }

  /** Copies the rows that count, into the new table or the one that is kept. */
  copy(): string {
    return this.copyFrom(this.source);
  }

  /** The same for no row, to see that the server takes the statement from this user. */
  rehearsal(): string {
    return this.copyFrom(`${this.plan.tables.rows} s WHERE s.${TAG_COLUMN} < 0`);
  }

  private get source(): string {
    return `${this.plan.tables.rows} s WHERE ${this.counts}`;
  }

  private copyFrom(source: string): string {
    const plan = this.plan;
    const table = plan.makesTable ? plan.tables.fresh : plan.target.reference;
    const columns = plan.pairs.map<string>((pair) => pair.slot.reference).join(", ");
    const rows = `(${columns}) SELECT ${plan.pairs.map<string>((pair) => stagedValue(pair)).join(", ")} FROM ${source}`;
    if (plan.action != UPSERTED) return `INSERT INTO ${table} ${rows}`;
    if (this.layout.replacesWholeRows) return `INSERT INTO ${table} ${UPDATE_HINT} ${rows}`;
    const changes = plan.pairs
      .filter((pair) => !pair.isKey)
      .map<string>((pair) => `${pair.slot.reference} = EXCLUDED.${pair.slot.reference}`);
    const action = changes.length == 0 ? "NOTHING" : `UPDATE SET ${changes.join(", ")}`;
    return `INSERT INTO ${table} ${rows} ON CONFLICT (${slotReferences(this.layout.primaryKey)}) DO ${action}`;
  }
}
