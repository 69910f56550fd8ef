import { Json } from "../json/json";
import { recordJob } from "../writing/ledger";
import { slotNames } from "../writing/matching";
import { finalSlots } from "../writing/pair";
import { alterations, buildTable, createLoadedTable, jobNote, moveRows } from "../writing/scripts";
import { loadScript, loadTarget, siteScript } from "../writing/task-script";
import { SPREAD_VERSION } from "../writing/working-tables";
import { REPLACED } from "../writing/write-plan";
import { intentOf } from "./intent";
import * as ledgers from "./ledger";
import { Part, Site, Spread } from "./spread";

// The statements of a spread job's own connections, in the order in which it runs them.

export function openScript(site: Site): string[] {
  const create = ledgers.createSiteLedger(site.tables.ledger) + site.writer.workingTableOptions;
  return site.writer.session().concat(site.writer.beginJob(site.tables)).concat([create]);
}

export function prepareScript(spread: Spread, site: Site, process: Json): string[] {
  const ledger = site.tables.ledger;
  let script = [recordJob(ledger, jobNote(spread.head, SPREAD_VERSION, process).setText("lead", spread.lead.name))];
  if (site === spread.lead) {
    const names = Json.texts(spread.sites.map<string>((one) => one.name));
    script = script.concat(ledgers.recordDocument(ledger, ledgers.SITES, names));
  }
  for (let i = 0; i < site.parts.length; i++) script = script.concat(createLoadedTable(site.parts[i].plan));
  return script.concat(site.writer.holdJob(site.tables));
}

/** What every task does. A host passes it back to `writeTask`. */
export function taskScript(spread: Spread): Json {
  const first = spread.parts[0].plan;
  const settings = first.writer.settings;
  const sites = Json.list();
  for (let i = 0; i < spread.sites.length; i++) {
    const site = spread.sites[i];
    if (site.parts.length > 0) sites.push(siteScript(site.parts[0].plan, spread.hasLedgers ? site.tables.ledger : ""));
  }
  const targets = Json.list();
  for (let i = 0; i < spread.parts.length; i++) {
    const plan = spread.parts[i].plan;
    targets.push(loadTarget(plan).setText("worker", settings.workerBeside(plan.writer.endpoint)));
  }
  const load = loadScript(first)
    .set("targets", targets)
    .set("rule", spread.rule.toJson(slotNames(finalSlots(first.pairs))))
    .setFlag("autobalance", settings.options.flag("autobalance"));
  return Json.object().set("sites", sites).set("load", load);
}

/** After this, the site can be published by anyone who finds its ledger. */
export function readyScript(site: Site, results: Json): string[] {
  if (site.parts.length == 0) return [];
  let script: string[] = [];
  for (let i = 0; i < site.parts.length; i++) {
    if (site.parts[i].plan.makesTable) script = script.concat(buildTable(site.parts[i].plan));
  }
  script = script.concat(ledgers.recordDocument(site.tables.ledger, ledgers.INTENT, intentOf(site, results)));
  return site.writer.amidJob(site.tables, script);
}

function partAlterations(parts: Part[]): string[] {
  let script: string[] = [];
  for (let i = 0; i < parts.length; i++) {
    if (!parts[i].plan.makesTable && !parts[i].isLocal) script = script.concat(alterations(parts[i].plan));
  }
  return script;
}

/** Opens the transaction that publishes, in any database but the lead. */
export function beginScript(site: Site, parts: Part[]): string[] {
  return site.writer.beginPublish(
    parts[0].plan,
    site.role.concat(site.writer.limitWaits()).concat(partAlterations(parts)),
  );
}

function mapScript(spread: Spread): string[] {
  const head = spread.head;
  const coordinator = head.writer.dialect.coordinator;
  const blueprint = spread.blueprint;
  if (spread.topology) return coordinator!.mapCheck(spread.topology!).concat(alterations(head));
  if (!blueprint) return [];
  blueprint.slots = finalSlots(head.pairs);
  const drop = head.action == REPLACED ? [`DROP TABLE ${head.target.reference}`] : new Array<string>();
  return drop.concat(coordinator!.createScript(blueprint, head.order.options.text("tableComment")));
}

/** The lead's claim lets one job at a time publish the table, so that two cannot wait for each other on the shards. */
export function beginOnLead(spread: Spread): string[] {
  const writer = spread.lead.writer;
  const claim = writer.claimName(spread.head.target).concat(writer.limitWaits());
  return writer.beginPublish(spread.head, claim.concat(mapScript(spread)).concat(partAlterations(spread.lead.parts)));
}

/** All of that transaction but its COMMIT, which then has nothing left to refuse. */
export function publishScript(site: Site, parts: Part[]): string[] {
  let script: string[] = [];
  for (let i = 0; i < parts.length; i++) {
    const plan = parts[i].plan;
    script = script.concat(plan.makesTable ? plan.writer.swapIn(plan, plan.action == REPLACED) : moveRows(plan));
  }
  if (parts.length > 0) script = script.concat(site.writer.checkBeforeCommit(parts[0].plan.target));
  return script.concat([ledgers.recordPublished(site.tables.ledger)]);
}

/** Commits the lead's transaction. The job must still be seen to be running. */
export function decideScript(lead: Site): string[] {
  const commit = lead.writer.waitsInTransaction ? lead.writer.holdJob(lead.tables) : ["COMMIT"];
  return [ledgers.recordDecision(lead.tables.ledger, ledgers.DECIDED)].concat(commit);
}

/** What a site runs once the decision is made. */
export function commitScript(site: Site, isLead: bool): string[] {
  if (site.isPostponed) return beginScript(site, site.parts).concat(publishScript(site, site.parts)).concat(["COMMIT"]);
  return isLead ? [] : ["COMMIT"];
}
