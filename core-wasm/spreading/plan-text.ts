import { counted, listed, shortened } from "../errors/wording";
import { Json } from "../json/json";
import { SPREAD } from "../routing/rule";
import { describeWrite, dropAll, guarantee, loadSteps } from "../writing/plan-text";
import * as scripts from "./scripts";
import { Site, Spread } from "./spread";

const LONGEST_SQL = 400;

function placing(spread: Spread): string {
  const rule = spread.rule;
  if (rule.method != SPREAD) return `each row goes to its shard by ${listed(rule.columns)}`;
  const isBalanced = spread.head.order.options.flag("autobalance");
  return isBalanced ? "rows go evenly to all" : "each task writes to the shard on its own host, or else to any one";
}

function routeLines(spread: Spread): string[] {
  const tables = spread.parts.map<string>((part) => `${part.plan.target.name} on ${part.plan.writer.endpoint.name}`);
  const lines = [`Straight to the shards: ${placing(spread)}.`, `They are ${listed(tables)}.`];
  if (!spread.isDirect) lines.push(`The decision to publish is kept on ${spread.lead.name}.`);
  return lines;
}

/** Those of one shard's database stand for all. */
function stepsJson(spread: Spread, site: Site, process: Json): Json {
  const steps = Json.object();
  const first = site.parts[0].plan;
  const ledger = [site.tables.ledger];
  const isLead = site === spread.lead;
  if (spread.hasLedgers)
    steps.setTexts("prepare a shard", scripts.openScript(site).concat(scripts.prepareScript(spread, site, process)));
  steps.setTexts("load it", loadSteps(first));
  if (!spread.isDirect) {
    const publish = site.isPostponed ? new Array<string>() : scripts.publishScript(site, site.parts);
    steps
      .setTexts(
        "claim the table",
        scripts.beginOnLead(spread).map<string>((sql) => shortened(sql, LONGEST_SQL)),
      )
      .setTexts(
        "publish a shard",
        isLead || site.isPostponed ? publish : scripts.beginScript(site, site.parts).concat(publish),
      )
      .setTexts("decide", scripts.decideScript(spread.lead))
      .setTexts(
        "commit a shard",
        scripts.commitScript(site, isLead).concat(dropAll(first, site.leftovers(true).concat(ledger))),
      );
  }
  return spread.hasLedgers ? steps.setTexts("abort", dropAll(first, site.leftovers(false).concat(ledger))) : steps;
}

/** The plan as data and as `text`. It holds no secret. */
export function describeSpread(spread: Spread, process: Json): Json {
  const head = spread.head;
  const where = counted(spread.parts.length, `${head.writer.dialect.name} shard`);
  const steps = stepsJson(spread, spread.sites[spread.sites.length - 1], process);
  return describeWrite(head, where, guarantee(spread.parts[0].plan), routeLines(spread), steps);
}
