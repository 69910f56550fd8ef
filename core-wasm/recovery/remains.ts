import { Writer } from "../dialects/writer";
import { printable } from "../errors/wording";
import { Json } from "../json/json";
import { Inquiry } from "../planning/inquiry";
import { ScannedSql } from "../sql/scanner";
import { lowerCase } from "../values/characters";
import { UNKNOWN } from "../writing/settlement";
import { Steps } from "../writing/steps";
import { SPREAD_VERSION, WorkingName, WorkingTables } from "../writing/working-tables";

/** The working tables that were found of one job in one database. */
export class Remains {
  /** With their schemas. */
  readonly names: string[] = [];
  /** Where the ledger lies, which in a spread job need not be where all the others do. */
  tables: WorkingTables;
  note: Json = Json.object();
  /** The listing's row about the ledger. */
  ledgerFacts: Json = Json.object();

  constructor(
    readonly steps: Steps,
    readonly writer: Writer,
    readonly name: WorkingName,
    prefix: string,
  ) {
    this.tables = new WorkingTables(prefix, name.job, name.version == SPREAD_VERSION ? name.site : -1);
  }

  /** All in the inquiry's database. Null while it waits, or after a failure. */
  static list(inquiry: Inquiry): Remains[] | null {
    const steps = new Steps(inquiry);
    const writer = inquiry.settings.dialect.newWriter(inquiry, []);
    const listing = writer ? steps.require(steps.attempt("workingTables", writer.workingTablesQuestion())) : null;
    if (!listing) return null;
    const jobs = new Map<string, Remains>();
    for (let i = 0; i < listing.rows.length; i++) {
      const row = listing.rows.at(i);
      const name = WorkingName.parse(row.getText("name"));
      if (!name) continue;
      const prefix = writer!.prefixOf(row.getText("schema_name"));
      const key = `${name.version} ${name.job} ${name.version == SPREAD_VERSION ? name.site.toString() : prefix}`;
      if (!jobs.has(key)) jobs.set(key, new Remains(steps.beside(key), writer!, name, prefix));
      jobs.get(key).add(name, prefix, row);
    }
    return jobs.values();
  }

  has(table: string): bool {
    return this.names.includes(table);
  }

  /** A name from a table that any user could have made must be nothing but a name. */
  isPlainName(text: string): bool {
    const sql = ScannedSql.scan(text, this.writer.dialect.syntax);
    return sql.problem == "" && sql.length == 1 && sql.at(0).isName && sql.statement == text;
  }

  report(outcome: string, detail: string): Json {
    return Json.object()
      .setText("job", this.tables.id)
      .setText("table", printable(this.note.has("table") ? this.tables.prefix + this.note.getText("table") : ""))
      .setText("started", printable(this.note.getText("started")))
      .setTexts("workingTables", this.names)
      .setText("outcome", outcome)
      .setText("detail", detail);
  }

  reportDead(hasTakenEffect: bool): Json {
    return this.report("dead", hasTakenEffect ? "Its rows are written. It would be finished." : "It would be removed.");
  }

  /** The report on a job that may be alive. Null if it is dead, and also while it waits or after a failure. */
  reportIfAlive(wanted: Json): Json | null {
    const life = this.life(wanted);
    if (life == "running") return this.report("running", "It is still running, and is left alone.");
    if (life != UNKNOWN) return null;
    const where = this.note.has("machine") ? ` on ${printable(this.note.getText("machine"))}` : "";
    return this.report("left", `It may be running${where}. If it is not, pass --job ${this.tables.id}.`);
  }

  /** A job holds a lock where the database has such, and is otherwise known by its process. */
  private life(wanted: Json): string {
    const steps = this.steps;
    const sql = this.writer.isRunningSql(this.tables);
    const note = this.note;
    const machine = wanted.getText("machine");
    if (sql == "" && wanted.getText("job") == this.tables.id) return "dead";
    if (sql == "" && (machine == "" || note.getText("machine") != machine || note.getInteger("process") <= 0))
      return UNKNOWN;
    const question = Json.object().setText("kind", "process").setInteger("process", note.getInteger("process"));
    const answer = sql != "" ? steps.query("life", sql) : steps.require(steps.attempt("life", question));
    return answer && answer.rows.at(0).getFlag("running") ? "running" : "dead";
  }

  private add(name: WorkingName, prefix: string, row: Json): void {
    this.names.push(prefix + lowerCase(row.getText("name")));
    if (!name.role.startsWith("j")) return;
    this.tables = new WorkingTables(prefix, name.job, this.tables.site);
    this.ledgerFacts = row;
  }
}
