import { WRITE_FAILED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { planFromIntent } from "../spreading/intent";
import { INTENT, readRecords, Records } from "../spreading/ledger";
import { Part, Site } from "../spreading/spread";
import { WorkingTables } from "../writing/working-tables";
import { CREATED, REPLACED } from "../writing/write-plan";
import { Remains } from "./remains";

/** A database of a spread job, as its working tables show it. */
export class FoundSite extends Site {
  records: Records = new Records(Json.list());

  constructor(readonly remains: Remains) {
    super(remains.steps, remains.writer, remains.tables);
  }

  readLedger(): void {
    // A job that was running may have ended since the tables were listed.
    const outcome = this.steps.unlessMissing(this.steps.attemptQuery("records", readRecords(this.tables.ledger)));
    if (outcome) this.records = new Records(outcome.rows);
    this.remains.note = this.records.note;
  }

  get isPostponed(): bool {
    return this.writer.commitsAtAlter && [CREATED, REPLACED].includes(this.firstPart.getText("action"));
  }

  get bareName(): string {
    const name = this.firstPart.getText("table");
    return this.remains.isPlainName(name) ? name : "";
  }

  /** The ledger can then have done only what its owner may do. */
  get role(): string[] {
    const facts = this.remains.ledgerFacts;
    return facts.has("owner") && !facts.getFlag("is_own") ? this.writer.actAs(facts.getText("owner")) : [];
  }

  partsToPublish(): Part[] | null {
    const intent = this.records.document(INTENT);
    const parts: Part[] = [];
    const count = intent.get("parts").length;
    if (count == 0) fail(WRITE_FAILED, `${this.tables.ledger} does not say what to publish.`);
    for (let i = 0; i < count; i++) {
      const steps = this.steps.beside(`part ${i}`);
      const plan = planFromIntent(steps.inquiry, intent, this.tablesOfPart(i));
      if (plan) parts.push(new Part(plan, steps));
    }
    return !this.steps.inquiry.halted ? parts : null;
  }

  /** Unless its successor is known to have its place, an old table may be the only copy. */
  leftovers(isPublished: bool): string[] {
    const names = this.remains.names;
    const tables: string[] = [];
    for (let i = 0; i < names.length; i++) {
      if (names[i] != this.tables.ledger && (isPublished || !names[i].includes(`${this.tables.stem}_o`)))
        tables.push(names[i]);
    }
    if (isPublished && this.isPostponed && !tables.includes(this.tables.old)) tables.push(this.tables.old);
    return tables;
  }

  private get firstPart(): Json {
    return this.records.document(INTENT).get("parts").at(0);
  }

  /** They lie beside its target, and so tell its schema. */
  private tablesOfPart(part: i32): WorkingTables {
    const bare = new WorkingTables("", this.tables.id, this.tables.site, part);
    const names = this.remains.names;
    for (let i = 0; i < names.length; i++) {
      const own = names[i].endsWith(bare.rows) ? bare.rows : bare.fresh;
      if (names[i].endsWith(own))
        return new WorkingTables(names[i].slice(0, names[i].length - own.length), bare.id, bare.site, part);
    }
    fail(WRITE_FAILED, `the working table ${bare.rows} or ${bare.fresh} is missing on ${this.name}.`);
    return bare;
  }
}
