import * as codes from "../../errors/codes";
import { errorJson, fail, failed, takeFailure } from "../../errors/failure";
import { listed, quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { CHANGE } from "../../kinetica-api/exchange";
import { Conductor } from "../../writing/conductor";
import { changeState, COPYING, LOADING, PUBLISHED } from "../../writing/ledger";
import { slotNames } from "../../writing/matching";
import { finalSlots } from "../../writing/pair";
import { describeWrite } from "../../writing/plan-text";
import { settlePending } from "../../writing/planner";
import { alterations, leftovers } from "../../writing/scripts";
import { RECOVER, Settlement, UNKNOWN } from "../../writing/settlement";
import { Steps } from "../../writing/steps";
import { sharingAmongTasks } from "../../writing/task-script";
import { REFILLED, Route, UPSERTED, WritePlan } from "../../writing/write-plan";
import { checkPrimaryKey, checkWorkingColumns, requireCount } from "./kinetica-checks";
import { Ingest } from "./kinetica-ingest";
import { TableLayout } from "./kinetica-layout";
import { guaranteeOf, stepsOf } from "./kinetica-plan-text";
import { Statements } from "./kinetica-statements";

/** How far a job got, and so what a failure leaves. */
enum Reach {
  Nothing,
  Prepared,
  Altering,
  Renaming,
  Copying,
}

/** A write to Kinetica. All that can fail is done to working tables, and the target is changed last. */
export class KineticaJob extends Conductor {
  private reach: Reach = Reach.Nothing;
  private readonly steps: Steps;
  private readonly statements: Statements;
  private readonly settlement: Settlement;

  private constructor(
    private readonly plan: WritePlan,
    private readonly layout: TableLayout,
    private readonly ingest: Ingest,
    private readonly process: Json,
  ) {
    super();
    const steps = new Steps(plan.writer.inquiry);
    this.steps = steps;
    this.statements = new Statements(plan, layout);
    this.settlement = new Settlement(steps, plan.writer, plan.tables);
  }

  /** Null while it waits for answers, or after a failure. */
  static of(plan: WritePlan, process: Json): KineticaJob | null {
    const layout = new TableLayout(plan);
    layout.check();
    const isDirect = !plan.order.options.flag("atomic") && layout.takesRecords;
    plan.route = isDirect ? Route.Direct : Route.Staged;
    plan.hasLedger = !isDirect;
    const ingest = !failed() ? Ingest.of(plan, layout) : null;
    if (!ingest) return null;
    return new KineticaJob(plan, layout, ingest, process);
  }

  describe(): Json {
    const plan = this.plan;
    const steps = stepsOf(plan, this.ingest, this.statements, this.process);
    return describeWrite(plan, plan.writer.dialect.name, guaranteeOf(plan), [this.ingest.route], steps);
  }

  conduct(): Json | null {
    const isDone = this.plan.route == Route.Direct ? this.runTasks() !== null : this.stage() && this.publish();
    const failure = takeFailure();
    this.steps.isEnding = true;
    if (failure) return this.afterFailure(failure);
    if (isDone && this.plan.hasLedger) this.tidyUp();
    return null;
  }

  private runTasks(): Json | null {
    const question = Json.object();
    if (!this.steps.haveTasksRun) {
      sharingAmongTasks(question.set("script", this.ingest.taskScript()), this.plan);
      question.setText("planText", this.describe().getText("text"));
    }
    const results = this.steps.runTasks(question);
    if (!results) return null;
    for (let i = 0; i < results.length; i++) this.rows += I64.parseInt(results.at(i).getText("rows"));
    const marking = this.plan.order.marking;
    if (marking && !marking.tally(results, this.rows)) return null;
    this.warnOfCutTimes(results);
    return results;
  }

  private warnOfCutTimes(results: Json): void {
    const pairs = this.plan.pairs;
    for (let i = 0; i < pairs.length; i++) {
      let wasCut = false;
      for (let task = 0; task < results.length && !wasCut; task++) {
        wasCut = results.at(task).get("extents").at(i).getFlag("wasCut");
      }
      if (!wasCut) continue;
      const subject = `Column ${quoted(pairs[i].slot.name)} of ${this.plan.order.label}`;
      this.plan.writer.settings.warn(`${subject} keeps milliseconds, so finer digits were dropped.`);
    }
  }

  /** Brings all rows into the working table, and checks them there. */
  private stage(): bool {
    const results = this.prepare() ? this.runTasks() : null;
    if (!results) return false;
    this.statements.keepAttempts(results);
    const count = this.steps.query("count", this.statements.count());
    if (!count || !requireCount(count.valueAt(0), this.rows, this.plan)) return false;
    settlePending(this.plan, results);
    return !failed() && checkPrimaryKey(this.steps, this.plan, this.layout, this.statements);
  }

  private prepare(): bool {
    const opened = this.steps.attemptScript("open", this.statements.open());
    if (!opened) return false;
    const code = this.steps.codeOf(opened);
    if (code == codes.PERMISSION_DENIED) {
      const problem = `this user may not create the working table that a write to ${this.plan.order.label} needs`;
      const advice = this.layout.takesRecords ? ", or set atomic=false to send rows straight into the table" : "";
      fail(code, `${problem}. Grant that${advice}.`);
    }
    if (code == "" || code == codes.CONNECTION_LOST) this.reach = Reach.Prepared;
    if (!this.steps.require(opened)) return false;
    const script = this.statements.prepare(this.process, this.ingest.keys);
    return this.steps.run("prepare", script) && checkWorkingColumns(this.plan, this.layout);
  }

  private publish(): bool {
    return this.plan.makesTable ? this.makeTable() : this.fillTable();
  }

  private makeTable(): bool {
    if (!this.steps.run("create", [this.statements.createFresh()]) || !this.copy()) return false;
    this.reach = Reach.Renaming;
    this.beginEnding();
    return this.steps.run("rename", this.statements.swapIn());
  }

  private fillTable(): bool {
    const plan = this.plan;
    const changes = alterations(plan);
    if (changes.length > 0) this.reach = Reach.Altering;
    if (!this.steps.run("alter", changes)) return false;
    const widened = slotNames(finalSlots(plan.pairs.filter((pair) => pair.former !== null)));
    if (widened.length > 0) {
      plan.writer.settings.warn(`Kinetica drops the views of ${plan.order.label}, as ${listed(widened)} was widened.`);
    }
    const opening = [this.statements.rehearsal(), changeState(plan.tables.ledger, LOADING, COPYING)];
    if (!this.steps.run("rehearse", opening)) return false;
    this.beginEnding();
    if (plan.action == REFILLED && !this.empty()) return false;
    this.reach = Reach.Copying;
    return this.copy();
  }

  /** From here on, stopping would do more harm than going on. A stop just before may have closed the connection. */
  private beginEnding(): void {
    this.steps.isEnding = true;
    this.steps.reconnect();
  }

  private empty(): bool {
    const outcome = this.steps.attemptScript("truncate", [this.statements.truncate()]);
    if (outcome && this.steps.codeOf(outcome) != codes.PERMISSION_DENIED) this.reach = Reach.Copying;
    return this.steps.require(outcome) !== null;
  }

  private copy(): bool {
    const question = Json.object().setText("kind", CHANGE).setTexts("setup", []);
    const copied = this.steps.require(this.steps.attempt("copy", question.setTexts("names", [this.statements.copy()])));
    // How an updated row is counted is not documented.
    return copied !== null && (this.plan.action == UPSERTED || requireCount(copied.valueAt(0), this.rows, this.plan));
  }

  private tidyUp(): void {
    const mark = this.plan.makesTable
      ? new Array<string>()
      : [changeState(this.plan.tables.ledger, COPYING, PUBLISHED)];
    if (!this.steps.run("published", mark) || !this.settlement.remove(leftovers(this.plan)))
      this.settlement.warnOfLeftovers();
  }

  private afterFailure(failure: Json): Json | null {
    const plan = this.plan;
    const message = failure.getText("message");
    if (plan.route == Route.Direct) {
      return failure.setText("message", `${message} With atomic=false, rows that were sent before this stay.`);
    }
    this.steps.reconnect();
    if (this.reach == Reach.Copying) return this.partlyCopied(message);
    const isKnown = this.reach != Reach.Renaming || this.settlement.findOut(plan.target.bareName);
    if (!isKnown || this.settlement.state == UNKNOWN) {
      takeFailure();
      const problem = `it is not known whether the write to ${plan.order.label} took effect (${message})`;
      return errorJson(codes.WRITE_UNFINISHED, `${problem} ${RECOVER}, which says whether job ${plan.tables.id} did.`);
    }
    if (this.reach != Reach.Nothing && !this.settlement.removeAll()) this.settlement.warnOfLeftovers();
    if (this.settlement.state == PUBLISHED) return null;
    const left =
      this.reach == Reach.Altering ? "No row was written, but columns may have changed." : "Nothing was written.";
    return failure.setText("message", `${message} ${left}`);
  }

  private partlyCopied(message: string): Json {
    const plan = this.plan;
    const loss = plan.action == REFILLED ? "may have lost its old rows, and " : "";
    const problem = `${plan.order.label} ${loss}may have none, some or all of the new rows (${message})`;
    const advice = `Compare the two, and then drop the tables ${plan.tables.stem}_*.`;
    return errorJson(codes.WRITE_UNFINISHED, `${problem} They are kept in ${plan.tables.rows}. ${advice}`);
  }
}
