import * as codes from "../errors/codes";
import { errorJson, fail, failed, takeFailure } from "../errors/failure";
import { listed, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { Inquiry } from "../planning/inquiry";
import { checkCasts, checkCount, checkKeys } from "../writing/checks";
import { ABANDONED } from "../writing/ledger";
import { settlePending } from "../writing/planner";
import { UNKNOWN } from "../writing/settlement";
import { sharingAmongTasks } from "../writing/task-script";
import { CREATED } from "../writing/write-plan";
import { sumShares } from "./ledger";
import { describeSpread } from "./plan-text";
import * as scripts from "./scripts";
import { SpreadSettlement } from "./settlement";
import { Site, Spread } from "./spread";
import { recoverCommand } from "./unfinished";

/**
 * A write to several databases, from its first statement to its last. Each publishes in a transaction that it keeps open.
 * When all have done so, the lead commits the decision, and then the others commit. Where that fails, it is done again.
 * A step goes to all databases at once, and a method gives false while any is waited for, or after a failure.
 */
export class SpreadJob {
  rows: i64 = 0;
  private readonly sites: Site[];
  private readonly lead: Site;
  private readonly settlement: SpreadSettlement;
  /** The sites that may have working tables. */
  private readonly opened: Site[] = [];
  private isDeciding: bool = false;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly spread: Spread,
    private readonly process: Json,
  ) {
    this.sites = spread.sites;
    this.lead = spread.lead;
    this.settlement = new SpreadSettlement(inquiry, spread.lead);
  }

  /** Gives the failure, if there was one. It means nothing while the inquiry is waiting. */
  conduct(): Json | null {
    const results = this.prepare() ? this.runTasks() : null;
    const marking = this.spread.head.order.marking;
    const isWhole = results !== null && this.count(results) && (!marking || marking.tally(results, this.rows));
    const isDone = isWhole && (this.spread.isDirect || this.decide(results!));
    const failure = takeFailure();
    if (this.inquiry.isWaiting) return null;
    this.beginEnding();
    if (failure) return this.afterFailure(failure);
    if (isDone && !this.spread.isDirect) return this.commit();
    this.removeAll();
    return null;
  }

  private get label(): string {
    return this.spread.head.order.label;
  }

  private get goesOn(): bool {
    return !this.inquiry.halted;
  }

  private beginEnding(): void {
    for (let i = 0; i < this.sites.length; i++) this.sites[i].steps.isEnding = true;
  }

  /** The lead comes first, so that a recovery there finds whatever the others have. */
  private prepare(): bool {
    return this.prepareOn([this.lead]) && this.prepareOn(this.sites.slice(1));
  }

  private prepareOn(sites: Site[]): bool {
    if (!this.spread.hasLedgers) return true;
    for (let i = 0; i < sites.length; i++) {
      const steps = sites[i].steps;
      const opened = steps.attemptScript("open", scripts.openScript(sites[i]));
      if (!opened) continue;
      if (steps.codeOf(opened) == codes.PERMISSION_DENIED) this.doWithoutLedgers(sites[i]);
      else this.opened.push(sites[i]);
      if (steps.codeOf(opened) != codes.PERMISSION_DENIED && steps.require(opened)) {
        steps.run("prepare", scripts.prepareScript(this.spread, sites[i], this.process));
      }
    }
    return this.goesOn;
  }

  private doWithoutLedgers(site: Site): void {
    this.spread.hasLedgers = false;
    if (this.spread.isDirect) return;
    const problem = `a write to the shards of ${this.label} needs a working table on ${site.name}, and this user may not create one`;
    fail(codes.PERMISSION_DENIED, `${problem}. Grant CREATE, or append with atomic=false.`);
  }

  private runTasks(): Json | null {
    const question = Json.object();
    if (!this.lead.steps.haveTasksRun) {
      sharingAmongTasks(question.set("script", scripts.taskScript(this.spread)), this.spread.parts[0].plan);
      question.setText("planText", describeSpread(this.spread, this.process).getText("text"));
    }
    return this.lead.steps.runTasks(question);
  }

  /** A task commits in one database after another. If it ended between two, the ledgers have fewer rows than it promised. */
  private count(results: Json): bool {
    let promised: i64 = 0;
    for (let i = 0; i < results.length && !this.spread.hasLedgers; i++)
      this.rows += I64.parseInt(results.at(i).getText("rows"));
    for (let i = 0; i < this.sites.length && this.spread.hasLedgers; i++) {
      const site = this.sites[i];
      const sums = site.parts.length > 0 ? site.steps.query("sum", sumShares(site.tables.ledger)) : null;
      if (!sums) continue;
      const here = I64.parseInt(sums.valueAt(0));
      this.rows += here;
      promised += I64.parseInt(sums.valueAt(1));
      if (site.parts.length == 1 && !this.spread.isDirect) checkCount(site.parts[0].steps, site.parts[0].plan, here);
    }
    if (!this.goesOn || !this.spread.hasLedgers || promised == this.rows) return this.goesOn;
    const problem = `a task of the write to ${this.label} ended between its commits on two shards`;
    fail(
      codes.CONNECTION_LOST,
      `${problem}, so they lack ${withCommas(promised - this.rows)} of its rows. Run the write again.`,
    );
    return false;
  }

  private check(results: Json): bool {
    const parts = this.spread.parts;
    for (let i = 0; i < parts.length && !failed(); i++) checkCasts(parts[i].steps, parts[i].plan);
    if (!this.goesOn) return false;
    if (this.spread.hasCoordinator) settlePending(this.spread.head, results);
    for (let i = 0; i < parts.length; i++) settlePending(parts[i].plan, results);
    for (let i = 0; i < parts.length && !failed(); i++) checkKeys(parts[i].steps, parts[i].plan);
    return this.goesOn;
  }

  private decide(results: Json): bool {
    const sites = this.sites;
    if (!this.check(results)) return false;
    for (let i = 0; i < sites.length; i++) sites[i].steps.run("ready", scripts.readyScript(sites[i], results));
    if (!this.goesOn || !this.claim()) return false;
    for (let i = 0; i < sites.length; i++) {
      const site = sites[i];
      const begin = i == 0 || site.isPostponed ? new Array<string>() : scripts.beginScript(site, site.parts);
      if (!site.isPostponed) site.steps.run("publish", begin.concat(scripts.publishScript(site, site.parts)));
    }
    if (!this.goesOn) return false;
    // A commit that was stopped would leave it open how the write ended.
    this.beginEnding();
    this.isDeciding = true;
    return this.lead.steps.run("decide", scripts.decideScript(this.lead));
  }

  private claim(): bool {
    const steps = this.lead.steps;
    const head = this.spread.head;
    const claimed = steps.attemptScript("claim", scripts.beginOnLead(this.spread));
    if (
      claimed &&
      this.spread.topology &&
      claimed.cause &&
      head.writer.dialect.coordinator!.isStaleMap(claimed.cause!)
    ) {
      fail(
        codes.SCHEMA_CHANGED,
        `the partitions or the privileges of ${this.label} changed during the write. Run it again.`,
      );
    }
    if (!steps.require(claimed)) return false;
    if (!this.lead.isPostponed || head.action != CREATED || !head.writer.canClaimNames) return true;
    const rival = steps.lookFor("rival", head.target.reference);
    if (rival && rival.succeeded) fail(codes.TABLE_EXISTS, `${this.label} was created during the write.`);
    return this.goesOn;
  }

  private commit(): Json | null {
    const unsure: Site[] = [];
    for (let i = 0; i < this.sites.length; i++) {
      const site = this.sites[i];
      if (site.steps.run("commit", scripts.commitScript(site, i == 0))) this.settlement.adopt(site);
      if (takeFailure()) unsure.push(site);
    }
    return !this.inquiry.isWaiting ? this.finish(unsure) : null;
  }

  /** The write is decided, and these sites may not have it yet. */
  private finish(unsure: Site[]): Json | null {
    const settlement = this.settlement;
    if (settlement.publish(unsure)) {
      if (settlement.close(this.lead.writer.waitsInTransaction && !unsure.includes(this.lead)))
        settlement.removeAll(this.sites, true);
      this.warnOfLeftovers();
      return null;
    }
    const problem = `the write to ${this.label} is decided, and has not reached ${listed(settlement.stuck)}`;
    return this.unfinished(`${problem} (${settlement.reason}) Do not write it again. When that is mended, complete it`);
  }

  private afterFailure(failure: Json): Json | null {
    const decision = this.isDeciding ? this.settlement.findDecision() : ABANDONED;
    if (decision == "") return null;
    if (decision == UNKNOWN) {
      const problem = `it is not known whether the write to ${this.label} was decided on ${this.lead.name}`;
      return this.unfinished(
        `${problem} (${failure.getText("message")}) Before you write again, find out and settle it`,
      );
    }
    if (decision != ABANDONED) return this.finish(this.sites);
    this.removeAll();
    return failure.setText("message", `${failure.getText("message")} ${this.whatIsLeft}`);
  }

  private get whatIsLeft(): string {
    const parts = this.spread.parts;
    if (this.spread.isDirect) return "With atomic=false, rows that were committed before this stay in the table.";
    if (parts.some((part) => !part.plan.makesTable && !part.plan.target.isTransactional)) {
      return "The table has no transactions, so it may have lost or gained rows.";
    }
    const mayHaveChanged = this.lead.writer.commitsAtAlter && parts[0].plan.pairs.some((pair) => pair.changesTable);
    if (!mayHaveChanged) return "Nothing was written.";
    return "No row was written, but evolve may have changed the columns of some shards. Run it again to make them alike.";
  }

  private removeAll(): void {
    if (this.opened.length > 0) this.settlement.removeAll(this.opened, false);
    this.warnOfLeftovers();
  }

  private get command(): string {
    return recoverCommand(this.lead.steps.endpoint, this.lead.tables.id);
  }

  private warnOfLeftovers(): void {
    const settlement = this.settlement;
    if (settlement.stuck.length == 0) return;
    const left = `Working tables named ${this.lead.tables.stem}_* may be left on ${listed(settlement.stuck)}`;
    this.inquiry.settings.warn(`${left} (${settlement.reason}) Remove them with: ${this.command}`);
  }

  private unfinished(words: string): Json {
    return errorJson(codes.WRITE_UNFINISHED, `${words} with: ${this.command}`);
  }
}
