import { WRITE_FAILED } from "../errors/codes";
import { fail } from "../errors/failure";
import { listed, printable } from "../errors/wording";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Inquiry } from "../planning/inquiry";
import { DECIDED, SITES } from "../spreading/ledger";
import { SpreadSettlement } from "../spreading/settlement";
import { Site } from "../spreading/spread";
import { ABANDONED, PUBLISHED } from "../writing/ledger";
import { UNKNOWN } from "../writing/settlement";
import { FoundSite } from "./found-site";
import { Remains } from "./remains";

/** Finds all databases of one spread job, and settles it. A method gives null while it waits, or after a failure. */
export class SpreadRecovery {
  private readonly found: Map<i32, FoundSite> = new Map();

  /** `remains` are the job's in the databases that the user named. */
  constructor(
    private readonly inquiry: Inquiry,
    private readonly remains: Remains[],
    private readonly wanted: Json,
  ) {}

  run(): Json | null {
    for (let i = 0; i < this.remains.length; i++) this.add(this.remains[i]);
    if (this.inquiry.halted) return null;
    const first = this.found.get(this.remains[0].tables.site);
    const leadName = first.remains.note.getText("lead");
    if (!this.found.has(0) && leadName != "") {
      if (!this.mayFollow(first, leadName))
        return !this.inquiry.halted ? this.reportUntrusted(first, [leadName]) : null;
      this.lookOn(leadName, 0);
    }
    if (this.inquiry.halted) return null;
    const lead = this.found.has(0) ? this.found.get(0) : null;
    if (lead) return this.fromLead(lead);
    const advice = `Look at them by hand: ${printable(leadName)} has no record of how it ended.`;
    return first.remains.report("left", leadName == "" ? "It has no record. Look at it by hand." : advice);
  }

  private add(remains: Remains): void {
    if (this.found.has(remains.tables.site)) return;
    const site = new FoundSite(remains);
    site.readLedger();
    this.found.set(remains.tables.site, site);
  }

  private lookOn(name: string, index: i32): void {
    const endpoint = this.inquiry.settings.endpointNamed(name);
    const all = endpoint ? Remains.list(this.inquiry.at(endpoint, `site ${index}`)) : null;
    for (let i = 0; all && i < all.length; i++) {
      if (all[i].name.job == this.remains[0].name.job && all[i].tables.site == index) this.add(all[i]);
    }
  }

  /** A ledger that someone else made must not send this user's password to a server of their choice. */
  private mayFollow(site: FoundSite, name: string): bool {
    const settings = this.inquiry.settings;
    if (this.wanted.has("job") || site.remains.ledgerFacts.getFlag("is_own")) return true;
    const endpoint = settings.endpointNamed(name);
    const known: Endpoint[] = settings.endpoints.concat([site.steps.endpoint]);
    for (let i = 0; endpoint && i < known.length; i++) {
      if (
        known[i].name == name ||
        (endpoint.host != "" && known[i].host == endpoint.host && known[i].port == endpoint.port)
      )
        return true;
    }
    const coordinator = site.steps.endpoint.dialect.coordinator;
    const servers = coordinator ? coordinator.findServers(this.inquiry.at(site.steps.endpoint)) : null;
    for (let i = 0; servers && i < servers.length; i++) {
      if (servers[i].address == name) return true;
    }
    return false;
  }

  private reportUntrusted(site: FoundSite, names: string[]): Json {
    const advice = `To connect there with this login, list them in shards, or pass --job ${site.tables.id}.`;
    return site.remains.report("left", `It also wrote to ${listed(names)}. ${advice}`);
  }

  private fromLead(lead: FoundSite): Json | null {
    const alive = lead.remains.reportIfAlive(this.wanted);
    if (alive || this.inquiry.halted) return alive;
    const isDecided = lead.records.decision == DECIDED || lead.records.decision == PUBLISHED;
    if (this.wanted.getFlag("listOnly")) return lead.remains.reportDead(isDecided);
    const names = lead.records.document(SITES);
    const untrusted: string[] = [];
    for (let i = 1; i < names.length && !this.inquiry.halted; i++) {
      if (!this.found.has(i) && !this.mayFollow(lead, names.at(i).scalar)) untrusted.push(names.at(i).scalar);
    }
    if (this.inquiry.halted) return null;
    return untrusted.length > 0 ? this.reportUntrusted(lead, untrusted) : this.settle(lead, names);
  }

  private settle(lead: FoundSite, names: Json): Json | null {
    const settlement = new SpreadSettlement(this.inquiry, lead);
    const decision = settlement.findDecision();
    if (decision == "") return null;
    const sites: Site[] = [lead];
    for (let i = 1; i < names.length && decision != UNKNOWN; i++) {
      const name = names.at(i).scalar;
      if (!this.found.has(i)) this.lookOn(name, i);
      if (this.found.has(i)) sites.push(this.found.get(i));
      else if (decision == DECIDED && !this.inquiry.halted)
        fail(WRITE_FAILED, `${printable(name)} has no working tables of the job.`);
      settlement.giveUpOn(printable(name));
    }
    if (this.inquiry.isWaiting) return null;
    const isDone = decision != DECIDED || (settlement.publish(sites) && settlement.close(false));
    if (isDone && decision != UNKNOWN) settlement.removeAll(sites, decision != ABANDONED);
    return !this.inquiry.isWaiting ? this.report(lead, sites, decision, isDone, settlement) : null;
  }

  private report(lead: FoundSite, sites: Site[], decision: string, isDone: bool, settlement: SpreadSettlement): Json {
    const remains = lead.remains;
    let report = remains.report("removed", "None of its working rows reached the table.");
    if (decision != ABANDONED) report = remains.report("finished", "Every shard has the job's rows.");
    if (settlement.stuck.length > 0) {
      const what = isDone ? "Its working tables are left on" : "Its rows have not reached";
      report = remains.report(
        "failed",
        `${what} ${listed(settlement.stuck)} (${settlement.reason}) Recover again when that is mended.`,
      );
    }
    const tables = report.get("workingTables");
    for (let i = 1; i < sites.length; i++) {
      const own = this.found.get(sites[i].tables.site).remains.names;
      for (let j = 0; j < own.length; j++) tables.push(Json.text(`${own[j]} on ${sites[i].name}`));
    }
    return report;
  }
}
