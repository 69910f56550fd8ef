import { Writer } from "../dialects/writer";
import { Order } from "./order";
import { Pair, Pending } from "./pair";
import { Target } from "./target";
import { WorkingTables } from "./working-tables";

/** What a write does to its table. The words are those of its result. */
export const CREATED = "created";
export const REPLACED = "replaced";
export const REFILLED = "refilled";
export const APPENDED = "appended";
export const UPSERTED = "upserted";
export const SKIPPED = "skipped";

/** Where the tasks put their rows. */
export enum Route {
  /** Into the new table, which is then renamed. */
  Renamed,
  /** Into a working table, from which one transaction copies them. */
  Staged,
  /** The same, all on the job's own connection and in a table that ends with it. */
  Private,
  /** Into the target. */
  Direct,
}

export class WritePlan {
  action: string = SKIPPED;
  /** Why an overwrite makes a new table although the user did not ask for one, or "". */
  whyReplaced: string = "";
  route: Route = Route.Staged;
  pairs: Pair[] = [];
  /** Whether tasks record their completion. */
  hasLedger: bool = true;
  tables: WorkingTables;
  /** Why the rows of a sharded table pass through its coordinator, or "". */
  whyIndirect: string = "";
  /** What a new table has besides the data's columns. */
  moreItems: string[] = [];
  /** The table that a new one is made like, if there is one. */
  template: Target | null = null;
  /** What must be there before the working tables. */
  preparations: string[] = [];
  /** The column of the loaded table that has each row's number, if it has one. */
  origin: Pair | null = null;
  /** Which of the loaded rows go into the table. "" for all. */
  rowCondition: string = "";

  constructor(
    readonly order: Order,
    readonly writer: Writer,
    public target: Target,
  ) {
    this.tables = new WorkingTables(target.prefix, order.jobId);
  }

  /** The table whose columns the data is matched to. It has none if it is yet to be made from the data. */
  get model(): Target {
    const template = this.template;
    return template ? template : this.target;
  }

  get makesTable(): bool {
    return this.action == CREATED || this.action == REPLACED;
  }

  get keys(): Pair[] {
    return this.pairs.filter((pair) => pair.isKey);
  }

  get isMeasured(): bool {
    return this.pairs.some((pair) => pair.pending != Pending.Nothing);
  }

  /** The table that holds the tasks' rows. */
  get loadedTable(): string {
    if (this.route == Route.Direct) return this.target.reference;
    if (this.route == Route.Private) return this.writer.privateTable;
    return this.route == Route.Renamed ? this.tables.fresh : this.tables.rows;
  }

  get loadedPairs(): Pair[] {
    const origin = this.origin;
    return origin ? this.pairs.concat([origin]) : this.pairs;
  }

  /** What stands after FROM when rows go from there into the table. */
  get movedRows(): string {
    return this.rowCondition == ""
      ? this.loadedTable
      : `(SELECT * FROM ${this.loadedTable} WHERE ${this.rowCondition})`;
  }

  /** What keeps tasks from loading the target itself, or "". */
  get whyStaged(): string {
    if (this.makesTable) return "a new table";
    if (this.action == UPSERTED) return "an upsert";
    if (this.pairs.some((pair) => pair.changesTable || pair.pending == Pending.Width)) return "evolve";
    if (this.pairs.some((pair) => pair.slot.cast != "")) return "a column whose values the server converts";
    if (this.action == REFILLED && !this.target.isTransactional) return "an overwrite without transactions";
    return this.target.takesBulkLoad ? "" : "a view or a table with row security";
  }

  /** Whether the user lets tasks commit straight into the target, and they can. */
  get mayGoDirect(): bool {
    return !this.order.options.flag("atomic") && this.action == APPENDED && this.whyStaged == "";
  }

  goDirect(hasLedger: bool): void {
    this.route = Route.Direct;
    this.origin = null;
    this.hasLedger = hasLedger;
    this.keepTypes();
  }

  /** An overwrite then refuses a value that does not fit, in place of making another table. */
  keepTypes(): void {
    for (let i = 0; i < this.pairs.length; i++) {
      if (this.pairs[i].pending != Pending.Fit) continue;
      this.pairs[i].pending = Pending.Nothing;
      this.pairs[i].loaded = this.pairs[i].slot;
    }
  }
}
