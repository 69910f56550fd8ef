import { Writer } from "../dialects/writer";
import { takeFailure } from "../errors/failure";
import { ABANDONED, changeState, LOADING, PUBLISHED, readJob, RENAMING } from "./ledger";
import { Steps } from "./steps";
import { WorkingTables } from "./working-tables";

/** The ledger is gone, so nothing says how the job ended. */
export const UNKNOWN = "unknown";

export const RECOVER = "Run shardwise recover on the database";

/** Ends a job that failed or was killed, from what the database shows of it. Any step can be repeated. */
export class Settlement {
  /** `PUBLISHED`, `ABANDONED` or `UNKNOWN`. "" until it has been found out. */
  state: string = "";

  constructor(
    private readonly steps: Steps,
    private readonly writer: Writer,
    private readonly tables: WorkingTables,
  ) {}

  /** The server may still be running a statement that the job sent before its connection broke. */
  awaitJob(): bool {
    return this.steps.runUnlessMissing(
      this.id("wait"),
      this.writer.session().concat(this.writer.awaitJob(this.tables)),
    );
  }

  /** `bareName` is the target's. Gives false unless the state is now known. */
  findOut(bareName: string): bool {
    const ledger = this.tables.ledger;
    if (!this.awaitJob()) return false;
    // This waits for a transaction that is publishing, and so tells how that ended.
    const fence = this.steps.unlessMissing(
      this.steps.attemptScript(this.id("fence"), [changeState(ledger, LOADING, ABANDONED)]),
    );
    if (!fence) return false;
    const record = fence.succeeded ? this.steps.query(this.id("state"), readJob(ledger)) : fence;
    if (!record) return false;
    const state = !record.succeeded ? UNKNOWN : record.rows.length == 0 ? ABANDONED : record.valueAt(0);
    this.state = state == RENAMING ? this.finishRenaming(bareName) : state;
    return this.state != "";
  }

  removeAll(): bool {
    const tables = this.tables;
    // Unless its successor is known to have its place, the old table may be the only copy.
    const old = this.state == PUBLISHED ? [tables.old] : new Array<string>();
    return this.remove([tables.rows, tables.fresh].concat(old).concat([tables.ledger]));
  }

  remove(tables: string[]): bool {
    for (let i = 0; i < tables.length; i++) {
      const id = this.id(`drop ${tables[i]}`);
      if (!this.steps.unlessMissing(this.steps.attemptScript(id, this.writer.dropWorking(tables[i])))) return false;
    }
    return true;
  }

  /** Turns the failure to remove them, if there was one, into a warning. */
  warnOfLeftovers(): void {
    const failure = takeFailure();
    if (!failure) return;
    const left = `Working tables named ${this.tables.stem}_* may be left`;
    this.writer.settings.warn(`${left} (${failure.getText("message")}) ${RECOVER}.`);
  }

  /** Where a rename commits by itself, the target may have lost its name without the new table getting it. */
  private finishRenaming(bareName: string): string {
    const tables = this.tables;
    const fresh = this.steps.lookFor(this.id("fresh"), tables.fresh);
    const old = fresh ? this.steps.lookFor(this.id("old"), tables.old) : null;
    if (!fresh || !old) return "";
    const state = fresh.succeeded && !old.succeeded ? ABANDONED : PUBLISHED;
    const script = [changeState(tables.ledger, RENAMING, state)];
    if (fresh.succeeded && old.succeeded) script.unshift(this.writer.rename(tables.fresh, tables.prefix, bareName));
    return this.steps.run(this.id("finish"), script) ? state : "";
  }

  private id(step: string): string {
    return `${this.tables.ledger} ${step}`;
  }
}
