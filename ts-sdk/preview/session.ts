import type { Edit } from "../src/preview/edit.js";
import type { Caller } from "./core.js";
import { editOf, problemOf } from "./editing/edit-of.js";
import { LackingAnswer, type Outcome, planEdit, WriteError } from "./planning.js";
import type { Draft, Source } from "./sources/source.js";
import { Form } from "./views/form.js";
import { Results } from "./views/results.js";

/** A live database is asked once typing has paused for so long. */
const PAUSE_MILLISECONDS = 150;

/** What the user has changed stays, and the rest follows the new source. */
function carriedOver(draft: Draft, before: Draft, after: Draft): Draft {
  const changed = Object.entries(draft).filter(([name, text]) => text !== before[name as keyof Draft]);
  return { ...after, ...Object.fromEntries(changed) };
}

/** Keeps the plan in step with the form. */
export class Session {
  readonly form = new Form(() => this.update());
  private readonly results: Results;
  private source: Source | undefined;
  private last: Outcome | undefined;
  private asking = new AbortController();

  constructor(private readonly core: Caller) {
    this.results = new Results(core);
  }

  use(source: Source, keepsEdits: boolean): void {
    const before = keepsEdits ? this.source?.start : undefined;
    this.form.draft = before ? carriedOver(this.form.draft, before, source.start) : source.start;
    this.form.offerTargets(source);
    this.source = source;
    this.update();
  }

  /** `mayAsk` is false once the database has answered for this very edit. */
  private update(mayAsk = true): void {
    const source = this.source as Source;
    this.asking.abort();
    try {
      const edit = editOf(this.form.draft, source.from, this.form.write);
      const canAsk = mayAsk && source.ask !== undefined;
      const isSettled = this.plan(source, edit, canAsk) || !canAsk;
      this.form.mark();
      this.results.setStatus(isSettled ? "current" : "asking");
      if (!isSettled) this.askSoon(source, edit);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Shows what the answers at hand allow. Gives false if a database could improve on it. */
  private plan(source: Source, edit: Edit, canAsk: boolean): boolean {
    try {
      this.last = planEdit(this.core, source, edit, this.last);
      this.results.show(this.last);
      return this.last.caveats.length === 0;
    } catch (error) {
      if (error instanceof LackingAnswer && canAsk) return false;
      throw error;
    }
  }

  private askSoon(source: Source, edit: Edit): void {
    const { signal } = (this.asking = new AbortController());
    const ask = async (): Promise<void> => {
      try {
        await source.ask?.(edit, signal);
        if (!signal.aborted) this.update(false);
      } catch (error) {
        if (!signal.aborted) this.fail(error);
      }
    };
    const timer = setTimeout(() => void ask(), PAUSE_MILLISECONDS);
    signal.addEventListener("abort", () => clearTimeout(timer));
  }

  private fail(error: unknown): void {
    const isReadShown = error instanceof WriteError && this.showReadAlone();
    this.form.mark(problemOf(error, this.form.draft));
    this.results.setStatus(isReadShown ? "current" : "stale");
  }

  /** A write that is refused is no reason to hold back the plan of the read. */
  private showReadAlone(): boolean {
    const source = this.source as Source;
    try {
      this.results.show(planEdit(this.core, source, editOf(this.form.draft, source.from)));
      return true;
    } catch {
      return false;
    }
  }
}
