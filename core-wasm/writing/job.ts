import * as codes from "../errors/codes";
import { errorJson, fail, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Sifting } from "../rejects/sifting";
import { checkCasts, checkCount, checkKeys } from "./checks";
import { PUBLISHED, sumRows } from "./ledger";
import { describePlan } from "./plan-text";
import { settlePending } from "./planner";
import { yieldToRival } from "./rival";
import { afterFilling, beforeFilling, leftovers, openScript, prepareScript, publishScript } from "./scripts";
import { RECOVER, Settlement, UNKNOWN } from "./settlement";
import { Steps } from "./steps";
import { loadScript, sharingAmongTasks, taskScript } from "./task-script";
import { Route, SKIPPED, WritePlan } from "./write-plan";

/** How far a job got, and so what a failure has to undo. */
enum Reach {
  Nothing,
  Prepared,
  Publishing,
}

/** A write from its first statement to its last, which leaves nothing behind if it can help it. */
export class Job {
  rows: i64 = 0;
  private reach: Reach = Reach.Nothing;
  private readonly settlement: Settlement;

  constructor(
    private readonly steps: Steps,
    private readonly plan: WritePlan,
    private readonly process: Json,
  ) {
    this.settlement = new Settlement(steps, plan.writer, plan.tables);
  }

  /** Gives the failure, if there was one. It means nothing while `steps` is waiting. */
  conduct(): Json | null {
    const isDone = this.prepare() && this.load() && this.publish();
    const failure = takeFailure();
    this.steps.isEnding = true;
    if (failure) return this.afterFailure(failure);
    if (isDone && !this.settlement.remove(leftovers(this.plan))) this.settlement.warnOfLeftovers();
    return null;
  }

  private prepare(): bool {
    const plan = this.plan;
    if (plan.route == Route.Private) return this.steps.run("open", openScript(plan));
    if (!plan.hasLedger) return true;
    const opened = this.steps.attemptScript("open", openScript(plan));
    if (!opened) return false;
    const code = this.steps.codeOf(opened);
    if (code == codes.PERMISSION_DENIED) return this.doWithoutTables();
    if (code == "" || code == codes.CONNECTION_LOST) this.reach = Reach.Prepared;
    if (!this.steps.require(opened) || !this.steps.run("prepare", prepareScript(plan, this.process))) return false;
    return plan.route == Route.Direct || plan.writer.checkCreated(plan);
  }

  private doWithoutTables(): bool {
    const plan = this.plan;
    const label = plan.order.label;
    if (plan.whyStaged != "") {
      const problem = `the write to ${label} involves ${plan.whyStaged}, and this user may not create a table there`;
      fail(codes.PERMISSION_DENIED, `${problem}. Grant CREATE, or append to a plain table with atomic=false.`);
    } else if (plan.order.options.flag("atomic")) {
      const problem = `an atomic write needs a working table beside ${label}, and this user may not create one`;
      fail(codes.PERMISSION_DENIED, `${problem}. Grant CREATE, or set atomic=false to commit straight into the table.`);
    } else {
      plan.goDirect(false);
      return true;
    }
    return false;
  }

  private load(): bool {
    const plan = this.plan;
    const results = plan.route == Route.Private ? this.loadHere() : this.runTasks();
    if (!results || !this.steps.run("awaitTasks", plan.writer.awaitTasks(plan))) return false;
    const sum = plan.hasLedger ? this.steps.query("sum", sumRows(plan.tables.ledger)) : null;
    if (plan.hasLedger && !sum) return false;
    for (let i = 0; i < results.length; i++) this.rows += I64.parseInt(results.at(i).getText("rows"));
    if (sum) this.rows = I64.parseInt(sum.valueAt(0));
    const marking = plan.order.marking;
    if (marking && !marking.tally(results, this.rows)) return false;
    if (plan.route == Route.Direct) return true;
    if (!checkCount(this.steps, plan, this.rows) || !checkCasts(this.steps, plan)) return false;
    settlePending(plan, results);
    return !this.steps.inquiry.halted && checkKeys(this.steps, plan);
  }

  private loadHere(): Json | null {
    const question = Json.object().setText("planText", describePlan(this.plan, this.process).getText("text"));
    const result = this.steps.load(loadScript(this.plan), question);
    return result ? Json.list().push(result) : null;
  }

  private runTasks(): Json | null {
    const question = Json.object();
    if (!this.steps.haveTasksRun) {
      sharingAmongTasks(question.set("script", taskScript(this.plan)), this.plan);
      question.setText("planText", describePlan(this.plan, this.process).getText("text"));
    }
    return this.steps.runTasks(question);
  }

  private publish(): bool {
    if (this.plan.route == Route.Direct) return true;
    if (!yieldToRival(this.steps, this.plan)) return false;
    if (this.plan.hasLedger) this.reach = Reach.Publishing;
    const sifts = this.plan.origin !== null && !this.plan.makesTable;
    if (!(sifts ? this.sift() : this.steps.run("publish", publishScript(this.plan)))) return false;
    // A commit that was stopped would leave it open how the write ended.
    this.steps.isEnding = true;
    return this.steps.run("commit", ["COMMIT"]);
  }

  private sift(): bool {
    const plan = this.plan;
    const marking = plan.order.marking!;
    const index = marking.mostRejects > 0 ? [plan.writer.indexOrigins(plan)] : new Array<string>();
    if (!this.steps.run("publish", index.concat(beforeFilling(plan)))) return false;
    const refused = new Sifting(this.steps, plan, marking).run();
    if (refused < 0) return false;
    this.rows -= refused;
    return this.steps.run("filled", afterFilling(plan));
  }

  private afterFailure(failure: Json): Json | null {
    const plan = this.plan;
    if (this.reach == Reach.Nothing) return this.withWhatIsLeft(failure);
    this.steps.reconnect();
    const isKnown =
      this.reach == Reach.Publishing ? this.settlement.findOut(plan.target.bareName) : this.settlement.awaitJob();
    if (this.reach == Reach.Publishing && (!isKnown || this.settlement.state == UNKNOWN))
      return this.unfinished(failure);
    if (!isKnown || !this.settlement.removeAll()) this.settlement.warnOfLeftovers();
    if (this.settlement.state == PUBLISHED) return null;
    if (failure.getText("code") == codes.TABLE_EXISTS && plan.order.mode == "ignore") {
      plan.action = SKIPPED;
      this.rows = 0;
      return null;
    }
    return this.withWhatIsLeft(failure);
  }

  private withWhatIsLeft(failure: Json): Json {
    return failure.setText("message", `${failure.getText("message")} ${this.whatIsLeft}`);
  }

  private get whatIsLeft(): string {
    const plan = this.plan;
    if (plan.route == Route.Direct) return "With atomic=false, rows that were committed before this stay in the table.";
    if (this.reach != Reach.Publishing || plan.makesTable) return "Nothing was written.";
    if (!plan.target.isTransactional) return "The table has no transactions, so it may have lost or gained rows.";
    if (plan.target.mayCommitInParts) return "Some of the table's shards may have lost or gained rows.";
    const mayHaveChanged = plan.writer.commitsAtAlter && plan.pairs.some((pair) => pair.changesTable);
    return mayHaveChanged
      ? "No row was written, but the columns that evolve changed may stay so."
      : "Nothing was written.";
  }

  private unfinished(failure: Json): Json {
    takeFailure();
    const problem = `it is not known whether the write to ${this.plan.order.label} took effect`;
    const advice = `${RECOVER}, which says whether job ${this.plan.tables.id} did, before you write again.`;
    return errorJson(codes.WRITE_UNFINISHED, `${problem} (${failure.getText("message")}) ${advice}`);
  }
}
