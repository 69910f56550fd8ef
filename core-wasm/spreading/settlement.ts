import { CONSTRAINT_VIOLATED } from "../errors/codes";
import { takeFailure } from "../errors/failure";
import { Inquiry } from "../planning/inquiry";
import { ABANDONED } from "../writing/ledger";
import { UNKNOWN } from "../writing/settlement";
import * as ledgers from "./ledger";
import { beginScript, publishScript } from "./scripts";
import { Site } from "./spread";

/** Ends a spread job from what its databases show of it. Any step can be repeated, and one database does not hold up another. */
export class SpreadSettlement {
  /** The databases where something is still to be done, and the first reason. */
  readonly stuck: string[] = [];
  reason: string = "";
  private readonly reached: Set<i32> = new Set();

  constructor(
    private readonly inquiry: Inquiry,
    private readonly lead: Site,
  ) {}

  /** Goes on without a database, and takes the call's failure for the reason. */
  giveUpOn(name: string): void {
    const failure = takeFailure();
    if (!failure) return;
    if (!this.stuck.includes(name)) this.stuck.push(name);
    if (this.reason == "") this.reason = failure.getText("message");
  }

  /** The job's own connection there still holds it, and is used on. */
  adopt(site: Site): void {
    this.reached.add(site.tables.site);
  }

  /** Abandons the job unless it is decided. Gives the decision or `UNKNOWN`, and "" while it waits. */
  findDecision(): string {
    const steps = this.lead.steps;
    const ledger = this.lead.tables.ledger;
    const fence = this.reach(this.lead)
      ? steps.attemptScript("fence", [ledgers.recordDecision(ledger, ABANDONED)])
      : null;
    const isFenced = fence !== null && (steps.codeOf(fence) == CONSTRAINT_VIOLATED || steps.require(fence) !== null);
    const records = isFenced ? steps.query("decision", ledgers.readRecords(ledger)) : null;
    this.giveUpOn(this.lead.name);
    return records ? new ledgers.Records(records.rows).decision : steps.isWaiting ? "" : UNKNOWN;
  }

  /** Gives true once all these sites have their rows, and no other is stuck. */
  publish(sites: Site[]): bool {
    for (let i = 0; i < sites.length; i++) {
      this.publishSite(sites[i]);
      this.giveUpOn(sites[i].name);
    }
    return !this.inquiry.isWaiting && this.stuck.length == 0;
  }

  /** After this, a site without a ledger is known to be done with. */
  close(isInTransaction: bool): bool {
    const update = ledgers.closeDecision(this.lead.tables.ledger);
    const isClosed = this.lead.steps.run("close", isInTransaction ? [update, "COMMIT"] : [update]);
    this.giveUpOn(this.lead.name);
    return isClosed;
  }

  /** The lead's ledger goes last, and stays while any other does: a recovery starts from it. */
  removeAll(sites: Site[], isPublished: bool): void {
    for (let i = 0; i < sites.length; i++) {
      const site = sites[i];
      if (this.stuck.includes(site.name)) continue;
      if (this.reach(site)) this.remove(site, site.leftovers(isPublished));
      if (site !== this.lead && !site.steps.inquiry.halted) this.remove(site, [site.tables.ledger]);
      this.giveUpOn(site.name);
    }
    if (this.inquiry.isWaiting || this.stuck.length > 0) return;
    this.remove(this.lead, [this.lead.tables.ledger]);
    this.giveUpOn(this.lead.name);
  }

  private remove(site: Site, tables: string[]): void {
    for (let i = 0; i < tables.length; i++) {
      // They are asked for in one round, however many they are.
      const steps = site.steps.beside(tables[i]);
      steps.unlessMissing(steps.attemptScript("drop", site.writer.dropWorking(tables[i])));
    }
  }

  /** A new connection, once the server has seen the end of the job's own. */
  private reach(site: Site): bool {
    if (this.reached.has(site.tables.site)) return !site.steps.isWaiting;
    this.reached.add(site.tables.site);
    site.steps.reconnect();
    return site.steps.runUnlessMissing("wait", site.writer.session().concat(site.writer.awaitJob(site.tables)));
  }

  private publishSite(site: Site): void {
    const steps = site.steps;
    const ledger = site.tables.ledger;
    const records = this.reach(site) ? steps.query("state", ledgers.readRecords(ledger)) : null;
    if (!records || new ledgers.Records(records.rows).isPublished) return;
    if (site.isPostponed && !this.needsRename(site)) return;
    const parts = site.partsToPublish();
    if (!parts || steps.inquiry.halted) return;
    const resume = site.writer.beginJob(site.tables).concat(site.writer.holdJob(site.tables));
    steps.run("again", resume.concat(beginScript(site, parts)).concat(publishScript(site, parts)).concat(["COMMIT"]));
  }

  /** Where a rename commits by itself, it may have been done, or half done, without a record. */
  private needsRename(site: Site): bool {
    const steps = site.steps;
    const tables = site.tables;
    const fresh = steps.lookFor("fresh", tables.fresh);
    const old = fresh ? steps.lookFor("old", tables.old) : null;
    if (!fresh || !old) return false;
    if (fresh.succeeded && !old.succeeded) return true;
    const rename = fresh.succeeded
      ? [site.writer.rename(tables.fresh, tables.prefix, site.bareName)]
      : new Array<string>();
    steps.run("finish", rename.concat([ledgers.recordPublished(tables.ledger)]));
    return false;
  }
}
