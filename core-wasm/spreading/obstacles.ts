import { CONNECTION_FAILED, OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Rule, SPREAD } from "../routing/rule";
import { hasPrivilege, Shard, SYSTEM_KEY, Topology } from "../topology/topology";
import { slotNames } from "../writing/matching";
import { finalSlots } from "../writing/pair";
import { Filling, Slot } from "../writing/slot";
import { APPENDED, REFILLED, UPSERTED, WritePlan } from "../writing/write-plan";
import { findSlot } from "./agreement";

// What makes a write to the shards mean something else than a write to their coordinator. Each gives a reason, or "".

function missingPrivilege(facts: Json, action: string): string {
  const needed = action == UPSERTED ? ["INSERT", "UPDATE", "SELECT"] : ["INSERT"];
  if (action == REFILLED && !hasPrivilege(facts, "DELETE")) needed.push("TRUNCATE");
  for (let i = 0; i < needed.length; i++) {
    if (!hasPrivilege(facts, needed[i])) return needed[i];
  }
  return "";
}

function whyNotRouted(plan: WritePlan, rule: Rule): string {
  const columns = rule.columns;
  for (let i = 0; i < columns.length; i++) {
    const place = slotNames(finalSlots(plan.pairs)).indexOf(columns[i]);
    if (place < 0) return `the core cannot route its key, as ${quoted(columns[i])} is not in the data`;
    const pair = plan.pairs[place];
    const isOtherType = pair.loaded.shape.id != pair.slot.shape.id || pair.former !== null || pair.slot.cast != "";
    if (isOtherType) return `the core cannot route its key, as ${quoted(columns[i])} would have to be converted first`;
  }
  return "";
}

function repeatedTable(shards: Shard[]): string {
  const seen = new Set<string>();
  for (let i = 0; i < shards.length; i++) {
    if (seen.has(shards[i].label)) return `two of its partitions are both ${shards[i].label}`;
    seen.add(shards[i].label);
  }
  return "";
}

function obstacleInMap(topology: Topology, label: string, action: string): string {
  const privilege = missingPrivilege(topology.facts, action);
  if (topology.facts.getFlag("row_security")) return `${label} has row security on the coordinator`;
  if (topology.facts.getFlag("read_only")) return "the coordinator is read-only for this user";
  if (privilege != "") return `this user lacks ${privilege} on the whole of ${label} on the coordinator`;
  if (action == REFILLED && !topology.isTruncatable) return `${label} is not truncatable on the coordinator`;
  return topology.whyNotWritable != "" ? topology.whyNotWritable : repeatedTable(topology.shards);
}

export function obstacleOnCoordinator(plan: WritePlan, topology: Topology): string {
  const obstacle = obstacleInMap(topology, plan.order.label, plan.action);
  return obstacle != "" ? obstacle : whyNotRouted(plan, topology.rule!);
}

/** From what its database has said of the shard. */
export function obstacleOnShard(shard: Shard, action: string, isStaged: bool): string {
  const privilege = missingPrivilege(shard.facts, action);
  if (privilege != "") return `this user lacks ${privilege} on ${shard.label}`;
  if (action == REFILLED && shard.facts.getFlag("has_heirs")) return `other tables inherit from ${shard.label}`;
  const needsTable = isStaged && !shard.facts.getFlag("may_create");
  return needsTable ? `this user lacks CREATE for a working table beside ${shard.label}` : "";
}

/** For an atomic append of all columns, once the shards have been asked. */
export function obstacleToAnyWrite(topology: Topology, label: string): string {
  let obstacle = obstacleInMap(topology, label, APPENDED);
  for (let i = 0; i < topology.shards.length && obstacle == ""; i++)
    obstacle = obstacleOnShard(topology.shards[i], APPENDED, true);
  return obstacle;
}

function systemKeyOf(rule: Rule, shard: i32): string {
  for (let i = 0; i < rule.branches.length; i++) {
    if (rule.branches[i].shard == shard) return rule.branches[i].bound.get("values").at(0).scalar;
  }
  return "";
}

/** As with `publicrowid`: each shard has its own numbers, and the coordinator the last of every round. */
function takesTurns(own: Slot, theirs: Slot, index: i32): bool {
  const isInRound = own.stride > 1 && own.stride == theirs.stride && own.firstNumber == own.stride;
  return isInRound && theirs.firstNumber == index + 1 && theirs.firstNumber < own.stride;
}

/** The coordinator fills the columns that the data lacks itself, and sends them all. */
export function obstacleInColumns(head: WritePlan, part: WritePlan, topology: Topology, index: i32): string {
  const shard = topology.shards[index];
  if (part.target.isSharded) return `${shard.label} is itself sharded`;
  const systemKey = part.target.systemKey;
  if (topology.rule!.method == SPREAD && !(systemKey && systemKey.formula == systemKeyOf(topology.rule!, index))) {
    return `${shard.label} does not fill ${SYSTEM_KEY} with its own number`;
  }
  const sent = slotNames(finalSlots(head.pairs));
  const slots = head.target.slots;
  for (let i = 0; i < slots.length; i++) {
    const theirs = findSlot(part.target.slots, slots[i].name);
    if (sent.includes(slots[i].name) || !theirs) continue;
    const isNumbered = slots[i].filling == Filling.Identity || slots[i].formula.includes("nextval(");
    const isAlike = slots[i].formula == theirs.formula && theirs.filling != Filling.Identity;
    if (shard.isLocal || (isAlike && !isNumbered) || takesTurns(slots[i], theirs, index)) continue;
    return `the data lacks ${quoted(slots[i].name)}, which ${shard.label} would fill in another way than the coordinator`;
  }
  return "";
}

function serverCount(topology: Topology): i32 {
  const servers = new Set<string>();
  for (let i = 0; i < topology.shards.length; i++) servers.add(topology.shards[i].server);
  return servers.size;
}

/** postgres_fdw commits on one server after another, and cannot update on a conflict. */
export function goThroughCoordinator(plan: WritePlan, topology: Topology): void {
  const label = plan.order.label;
  const code = topology.hasSilentShard ? CONNECTION_FAILED : OPTION_UNSUPPORTED;
  const problem = `the write to ${label} cannot go straight to its shards, as ${topology.whyIndirect}`;
  plan.whyIndirect = topology.whyIndirect;
  if (plan.order.isUpsert) {
    fail(
      code,
      `${problem}, and the coordinator cannot upsert into them. Remove that cause, or append with atomic=false.`,
    );
  } else if (plan.order.options.flag("atomic") && serverCount(topology) > 1) {
    const advice = "Remove that cause, or set atomic=false to write through the coordinator all the same.";
    fail(code, `${problem}, and the coordinator cannot commit on several servers at once. ${advice}`);
  } else if (plan.pairs.some((pair) => pair.changesTable)) {
    fail(code, `${problem}, and the coordinator cannot change their columns. Remove that cause, or leave evolve out.`);
  } else if (topology.hasSilentShard) {
    plan.writer.settings.warn(`The rows pass through the coordinator, as ${topology.whyIndirect}.`);
  }
}
