import { OPTION_INVALID, OPTION_UNSUPPORTED, SHARDS_DIFFER } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { counted } from "../errors/wording";
import { Inquiry } from "../planning/inquiry";
import { MURMUR, Rule, RuleKey, SPREAD } from "../routing/rule";
import { refuseRepeated } from "../topology/identity";
import { SHARDS } from "../topology/topology";
import { slotNames } from "../writing/matching";
import { Order } from "../writing/order";
import { findTable, planFor } from "../writing/planner";
import { rowIdItems } from "../writing/row-id";
import { SKIPPED, WritePlan } from "../writing/write-plan";
import * as agreement from "./agreement";
import { BY_COORDINATOR, Placement, PLACEMENT_VERSION } from "../topology/placement";
import { limitDatabases, Spread } from "./spread";
import { refuseWhileUnfinished } from "./unfinished";

const ANEW = "or overwrite the table with shard, which creates it anew";

function nameOf(plan: WritePlan): string {
  return plan.writer.endpoint.name;
}

function requireSameTables(plans: WritePlan[]): void {
  const first = plans[0];
  for (let i = 1; i < plans.length && !failed(); i++) {
    if (plans[i].target.exists == first.target.exists) {
      agreement.requireSameColumns(first, plans[i], false);
      continue;
    }
    const present = nameOf(first.target.exists ? first : plans[i]);
    const absent = nameOf(first.target.exists ? plans[i] : first);
    fail(
      SHARDS_DIFFER,
      `${first.order.label} is on ${present} and not on ${absent}. Check the list in shards, ${ANEW}.`,
    );
  }
}

function requireWritable(plan: WritePlan, placement: Placement | null): void {
  const table = `${plan.order.label} on ${nameOf(plan)}`;
  if (plan.target.isSharded) {
    fail(OPTION_UNSUPPORTED, `${table} is itself sharded. Write to it with url alone.`);
  } else if (placement && placement.version != PLACEMENT_VERSION) {
    fail(OPTION_UNSUPPORTED, `a later Shardwise placed the rows of ${table}. Write with that.`);
  } else if (placement && placement.method == BY_COORDINATOR) {
    fail(
      OPTION_INVALID,
      `${table} is a shard of a coordinator's table. Give the coordinator as url, and leave shards out.`,
    );
  }
}

/** The tables know their places, so the list may be in any order. It must be whole. */
function inStoredOrder(plans: WritePlan[], placements: Array<Placement | null>): WritePlan[] {
  const first = placements[0];
  const ordered = plans.slice();
  const taken = new Set<i32>();
  for (let i = 0; i < plans.length && !failed(); i++) {
    const own = placements[i];
    const table = `${plans[i].order.label} on ${nameOf(plans[i])}`;
    if ((own ? own.scheme : "") != (first ? first.scheme : "") || (own && taken.has(own.index))) {
      fail(SHARDS_DIFFER, `${table} was not sharded together with the others. Check the list in shards, ${ANEW}.`);
    } else if (own && (own.count != plans.length || <u32>own.index >= <u32>own.count)) {
      const problem = `${table} is one of ${counted(own.count, "shard")}, and shards lists ${plans.length}`;
      fail(SHARDS_DIFFER, `${problem}. List them all, ${ANEW}.`);
    } else if (own) {
      taken.add(own.index);
      ordered[own.index] = plans[i];
    }
  }
  return ordered;
}

function ruleFor(plan: WritePlan, stored: Placement | null, count: i32): Rule {
  const order = plan.order;
  const isStored = stored !== null && !(plan.makesTable && order.asksForShards);
  let names = isStored ? stored!.columns : order.shardKeyNames;
  if (!isStored && !order.asksForShards && plan.makesTable) names = order.keyNames;
  if (isStored) agreement.warnIfKeyIsUnused(plan, names);
  const columns = slotNames(agreement.keySlots(plan, names, isStored ? `the shard key of ${order.label}` : "shard"));
  const rule = Rule.evenly(columns.length == 0 ? SPREAD : MURMUR, count);
  for (let i = 0; i < columns.length; i++) rule.keys.push(new RuleKey(columns[i]));
  return rule;
}

function findTables(inquiry: Inquiry, order: Order): WritePlan[] {
  const endpoints = inquiry.settings.endpoints;
  const plans: WritePlan[] = [];
  if (order.options.has("shard") && !order.asksForShards) {
    fail(OPTION_INVALID, "shard is false, and shards lists databases to spread the table over. Leave one of them out.");
  }
  limitDatabases(endpoints.length, order.label);
  refuseRepeated(inquiry, endpoints, SHARDS);
  order.isSpread = true;
  for (let i = 0; i < endpoints.length && !failed(); i++) {
    const plan = findTable(inquiry.at(endpoints[i]), order);
    if (plan) plans.push(plan);
  }
  return plans;
}

/** Rows that are put into one shard by themselves would not be where their key says. */
export function refuseLoneShard(plan: WritePlan): void {
  const placement = plan.action != SKIPPED && !plan.makesTable ? Placement.find(plan) : null;
  if (!placement || placement.columns.length == 0 || placement.count < 2) return;
  const problem = `${plan.order.label} on ${nameOf(plan)} is one of ${counted(placement.count, "shard")}, and holds only some keys`;
  const advice = placement.method == BY_COORDINATOR ? "Give their coordinator as url." : "List them all in shards.";
  fail(SHARDS_DIFFER, `${problem}. ${advice}`);
}

/** A write to the databases that `shards` lists. Null while it waits for answers, or after a failure. */
export function planOnList(inquiry: Inquiry, order: Order): Spread | null {
  let plans = findTables(inquiry, order);
  const placements = plans.map<Placement | null>((plan) => Placement.find(plan));
  if (inquiry.halted) return null;
  for (let i = 0; i < plans.length; i++) refuseWhileUnfinished(inquiry.at(plans[i].writer.endpoint), plans[i]);
  if (inquiry.halted) return null;

  const options = order.options;
  const isAnew = order.mode == "overwrite" && order.asksForShards && !options.flag("truncate") && !order.isInsert;
  for (let i = 0; i < plans.length; i++) requireWritable(plans[i], placements[i]);
  if (!isAnew && order.mode != "error") requireSameTables(plans);
  if (!isAnew && order.mode != "error") plans = inStoredOrder(plans, placements);
  for (let i = 0; i < plans.length && !failed(); i++) planFor(plans[i]);
  if (inquiry.halted) return null;
  const head = plans[0];
  if (head.action == SKIPPED) return new Spread(inquiry, head, new Rule(SPREAD));

  const rule = ruleFor(head, placements[0], plans.length);
  const spread = new Spread(inquiry, head, rule);
  for (let i = 0; i < plans.length && !failed(); i++) {
    if (plans[i].makesTable != head.makesTable) {
      const problem = `${order.label} would be kept on one of ${nameOf(head)} and ${nameOf(plans[i])}, and created anew on the other`;
      fail(SHARDS_DIFFER, `${problem}. Set truncate to true or to false.`);
    }
    agreement.requireSamePairs(head, plans[i]);
    agreement.requireSameKeys(head, plans[i]);
    plans[i].moreItems = rowIdItems(plans[i], i, plans.length);
    // An overwrite may turn out to need new tables only when the data has been measured.
    new Placement(rule.method, i, plans.length, rule.columns).markOn(plans[i]);
    spread.add(plans[i]);
  }
  agreement.requireUpsertToFindShard(head, rule);
  if (failed()) return null;
  spread.chooseRoute();
  return spread;
}
