import { OPTION_UNSUPPORTED, SHARDS_DIFFER } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { Inquiry } from "../planning/inquiry";
import { TableName } from "../sql/table-name";
import { inspectShards } from "../topology/inspect";
import { byDatabase, Topology } from "../topology/topology";
import { DataField } from "../writing/order";
import { findTable, planFor } from "../writing/planner";
import { REFILLED, SKIPPED, WritePlan } from "../writing/write-plan";
import * as agreement from "./agreement";
import { planNewTable } from "./new-table";
import * as obstacles from "./obstacles";
import { limitDatabases, Spread } from "./spread";
import { refuseWhileUnfinished } from "./unfinished";

function findParts(inquiry: Inquiry, head: WritePlan, topology: Topology): WritePlan[] {
  // The coordinator's table has settled which column each field goes to, and that an overwrite keeps the tables.
  const fields = head.pairs.map<DataField>(
    (pair) => new DataField(pair.field.toJson(pair.slot.name), pair.field.index),
  );
  const options = head.action == REFILLED ? head.order.options.with("truncate", "true") : head.order.options;
  const parts: WritePlan[] = [];
  for (let i = 0; i < topology.shards.length && !failed(); i++) {
    const shard = topology.shards[i];
    const order = head.order.forShard(TableName.of(shard.schema, shard.table), fields, options);
    const plan = findTable(inquiry.at(shard.endpoint, shard.id), order);
    if (!plan) continue;
    if (!plan.target.exists) fail(SHARDS_DIFFER, `${shard.label} is gone. Create it again, or detach its partition.`);
    agreement.requireSameColumns(head, plan, true);
    topology.goIndirect(obstacles.obstacleInColumns(head, plan, topology, i));
    parts.push(plan);
  }
  return parts;
}

/** Null also where the topology turns out not to be direct. */
function planOnShards(inquiry: Inquiry, head: WritePlan, topology: Topology): Spread | null {
  const shards = topology.shards;
  topology.goIndirect(obstacles.obstacleOnCoordinator(head, topology));
  if (!topology.isDirect) return null;
  limitDatabases(byDatabase(shards).length, head.order.label);
  inspectShards(inquiry, topology, shards);
  if (inquiry.halted) return null;
  for (let i = 0; i < shards.length; i++)
    topology.goIndirect(obstacles.obstacleOnShard(shards[i], head.action, !head.mayGoDirect));
  const parts = topology.isDirect ? findParts(inquiry, head, topology) : new Array<WritePlan>();
  if (inquiry.halted || !topology.isDirect) return null;
  for (let i = 0; i < parts.length && !failed(); i++) planFor(parts[i]);
  if (inquiry.halted) return null;

  const spread = new Spread(inquiry, head, topology.rule!);
  spread.topology = topology;
  for (let i = 0; i < parts.length && !failed(); i++) {
    agreement.requireSamePairs(head, parts[i]);
    agreement.requireSameKeys(parts[0], parts[i]);
    spread.add(parts[i]).isLocal = shards[i].isLocal;
  }
  agreement.requireUpsertToFindShard(parts[0], spread.rule);
  agreement.warnIfKeyIsUnused(head, spread.rule.columns);
  if (failed()) return null;
  spread.chooseRoute();
  return spread;
}

/**
 * `head` is the plan for the table at `url`. Gives null if the rows go there after all, and also while it waits for
 * answers, or after a failure.
 */
export function planBehindCoordinator(inquiry: Inquiry, head: WritePlan): Spread | null {
  const order = head.order;
  const coordinator = head.writer.dialect.coordinator;
  if (head.action == SKIPPED || head.writer.shardsItself || !(head.target.isSharded || order.asksForShards))
    return null;
  if (!head.makesTable && !head.target.isSharded) {
    inquiry.settings.warn(`shard is not used: it describes a new table, and ${order.label} exists and is not sharded.`);
    return null;
  }
  if (!coordinator) {
    fail(
      OPTION_UNSUPPORTED,
      `${head.writer.dialect.name} cannot hold the map that shard asks for. List databases in shards.`,
    );
    return null;
  }
  refuseWhileUnfinished(inquiry, head);
  const topology =
    head.target.isSharded && !inquiry.halted ? coordinator.findTopology(inquiry, head.target.reference) : null;
  if (inquiry.halted) return null;
  if (head.makesTable) return planNewTable(inquiry, head, coordinator, topology);

  head.keepTypes();
  if (!order.options.flag("direct")) topology!.whyIndirect = "direct is false";
  if (inquiry.endpoint.dialect !== head.writer.dialect) topology!.whyIndirect = "an odbc: URL does not lead to them";
  const spread = planOnShards(inquiry, head, topology!);
  if (!spread && !inquiry.halted) obstacles.goThroughCoordinator(head, topology!);
  return spread;
}
