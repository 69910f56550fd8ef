import { Blueprint, Coordinator, ShardServer } from "../dialects/coordinator";
import { OPTION_INVALID, OPTION_UNSUPPORTED, PERMISSION_DENIED, TABLE_EXISTS } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { listed, quoted, suggestion } from "../errors/wording";
import { Endpoint } from "../options/endpoint";
import { Inquiry } from "../planning/inquiry";
import { TableName } from "../sql/table-name";
import { refuseRepeated } from "../topology/identity";
import { Shard, SYSTEM_KEY, Topology } from "../topology/topology";
import { splitWords } from "../values/characters";
import { nameList } from "../writing/order";
import { findTable, planFor } from "../writing/planner";
import { rowIdItems } from "../writing/row-id";
import { WritePlan } from "../writing/write-plan";
import * as agreement from "./agreement";
import { BY_COORDINATOR, Placement } from "../topology/placement";
import { limitDatabases, Spread } from "./spread";

// `shard` on a coordinator: a table of the same name on each of its servers, and the map.

function namedServers(all: ShardServer[], text: string): ShardServer[] {
  const known = all.map<string>((server) => server.name);
  const names = text.includes(",") || text.includes('"') || known.includes(text) ? nameList(text) : splitWords(text);
  const servers: ShardServer[] = [];
  for (let i = 0; i < names.length; i++) {
    if (known.includes(names[i])) servers.push(all[known.indexOf(names[i])]);
    else
      fail(
        OPTION_INVALID,
        `the coordinator has no server ${quoted(names[i])}. ${suggestion(names[i], known, "postgres_fdw servers")}`,
      );
  }
  return servers;
}

function chooseServers(inquiry: Inquiry, all: ShardServer[]): ShardServer[] {
  const given = inquiry.settings.options.text("shardServers").trim();
  const servers = given == "" ? all : namedServers(all, given);
  const otherwise = "or name the others in shardServers";
  if (servers.length == 0) {
    const advice = "Create them with CREATE SERVER, or list databases in shards.";
    fail(OPTION_INVALID, `shard needs postgres_fdw servers, and ${inquiry.endpoint.name} has none. ${advice}`);
  }
  for (let i = 0; i < servers.length; i++) {
    const name = quoted(servers[i].name);
    if (!servers[i].isUsable)
      fail(PERMISSION_DENIED, `this user lacks USAGE on the server ${name}. Grant it, ${otherwise}.`);
    if (servers[i].address == "") fail(OPTION_INVALID, `${servers[i].whyNoAddress}. Mend its options, ${otherwise}.`);
  }
  return servers;
}

function blueprintOf(head: WritePlan, coordinator: Coordinator, servers: ShardServer[]): Blueprint | null {
  const blueprint = new Blueprint(head.target);
  const parts = head.order.names[0].foldedParts;
  blueprint.servers = servers.map<string>((server) => server.name);
  blueprint.keys = agreement.keySlots(head, head.order.shardKeyNames, "shard");
  for (let i = 0; i < blueprint.keys.length; i++) {
    const problem = coordinator.whyNotKey(blueprint.keys[i]);
    const advice = "Name an integer, text, date or timestamp column, or set shard=true.";
    if (problem != "")
      fail(OPTION_INVALID, `shard names ${quoted(blueprint.keys[i].name)}, which ${problem}. ${advice}`);
  }
  if (head.pairs.some((pair) => pair.slot.name == SYSTEM_KEY)) {
    fail(
      OPTION_INVALID,
      `the data has a column ${SYSTEM_KEY}, which is the name of the system key. Drop or rename it.`,
    );
  }
  blueprint.schema = parts.length > 1 ? parts[parts.length - 2] : head.target.facts.getText("schema_name");
  const rows = blueprint.schema == "" ? head.writer.rows("schema", coordinator.currentSchemaSql()) : null;
  if (rows) blueprint.schema = rows.at(0).getText("name");
  return blueprint.schema != "" || rows ? blueprint : null;
}

/** Gives the shard of the old table that this is, if any. */
function formerShard(former: Topology | null, plan: WritePlan, blueprint: Blueprint): Shard | null {
  for (let i = 0; former && i < former.shards.length; i++) {
    const shard = former.shards[i];
    const isSame = shard.schema == blueprint.schema && shard.table == blueprint.target.name;
    if (isSame && shard.endpoint.name == plan.writer.endpoint.name) return shard;
  }
  return null;
}

/** Only a table that the old map leads to is replaced. Any other may be a part of someone's data. */
function checkReplaced(parts: WritePlan[], former: Topology | null, blueprint: Blueprint): void {
  const replaced: Shard[] = [];
  for (let i = 0; i < parts.length; i++) {
    const shard = formerShard(former, parts[i], blueprint);
    if (shard) replaced.push(shard);
    if (shard || !parts[i].target.exists) continue;
    const problem = `${parts[i].writer.endpoint.name} has a table ${parts[i].target.reference} that is no shard of this one`;
    fail(TABLE_EXISTS, `${problem}. Drop it there, or give another name.`);
  }
  if (former) warnOfLeftShards(parts[0], former, replaced);
}

function warnOfLeftShards(plan: WritePlan, former: Topology, replaced: Shard[]): void {
  const left: string[] = [];
  for (let i = 0; i < former.shards.length; i++) {
    if (!former.shards[i].isLocal && !replaced.includes(former.shards[i])) left.push(former.shards[i].label);
  }
  if (left.length > 0)
    plan.writer.settings.warn(`These shards of the old ${plan.order.label} keep their rows: ${listed(left)}.`);
}

function findParts(inquiry: Inquiry, head: WritePlan, servers: ShardServer[], blueprint: Blueprint): WritePlan[] {
  const endpoints: Endpoint[] = [];
  for (let i = 0; i < servers.length && !failed(); i++) {
    const endpoint = inquiry.settings.endpointNamed(servers[i].address);
    if (endpoint) endpoints.push(endpoint);
  }
  limitDatabases(endpoints.length, head.order.label);
  refuseRepeated(
    inquiry,
    [inquiry.endpoint].concat(endpoints),
    "url and the coordinator's servers, of which shardServers can pick some",
  );
  const order = head.order.forShard(
    TableName.of(blueprint.schema, head.target.name),
    head.order.fields,
    head.order.options,
  );
  const parts: WritePlan[] = [];
  for (let i = 0; i < endpoints.length && !failed(); i++) {
    const plan = findTable(inquiry.at(endpoints[i], "shard"), order);
    if (plan) parts.push(plan);
  }
  return parts;
}

/** `former` is the topology of the table that is replaced. Gives null if the new table is not sharded. */
export function planNewTable(
  inquiry: Inquiry,
  head: WritePlan,
  coordinator: Coordinator,
  former: Topology | null,
): Spread | null {
  if (!head.order.asksForShards) {
    if (former) warnOfLeftShards(head, former, []);
    return null;
  }
  if (!head.order.options.flag("direct") || inquiry.endpoint.dialect !== head.writer.dialect) {
    const advice = "Give a postgresql: URL, and leave direct=false out.";
    fail(OPTION_UNSUPPORTED, `shard creates a table on each server, which the coordinator cannot do. ${advice}`);
  }
  const all = coordinator.findServers(inquiry);
  const servers = all ? chooseServers(inquiry, all) : null;
  const blueprint = servers ? blueprintOf(head, coordinator, servers) : null;
  if (!blueprint || failed()) return null;
  const parts = findParts(inquiry, head, servers!, blueprint);
  if (inquiry.halted) return null;
  checkReplaced(parts, former, blueprint);
  for (let i = 0; i < parts.length && !failed(); i++) planFor(parts[i]);
  if (inquiry.halted) return null;

  const spread = new Spread(inquiry, head, coordinator.ruleFor(blueprint));
  spread.blueprint = blueprint;
  blueprint.moreItems = rowIdItems(head, parts.length, parts.length + 1);
  for (let i = 0; i < parts.length; i++) {
    parts[i].moreItems = rowIdItems(parts[i], i, parts.length + 1);
    if (blueprint.keys.length == 0) parts[i].moreItems.push(coordinator.systemKeyColumn(i));
    new Placement(BY_COORDINATOR, i, parts.length, spread.rule.columns).markOn(parts[i]);
    spread.add(parts[i]);
  }
  agreement.requireUpsertToFindShard(head, spread.rule);
  return !failed() ? spread : null;
}
