import { Coordinator } from "../dialects/coordinator";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { stringifyJson } from "../json/stringify";
import { FilterPushdown } from "../pushdown/filter-pushdown";
import { digestOf } from "../routing/murmur";
import { TokenKind } from "../sql/scanner";
import { inspectShards } from "../topology/inspect";
import { hasPrivilege, Shard, Topology } from "../topology/topology";
import { Inquiry, Question } from "./inquiry";
import { Relation } from "./relation";
import { resolveStorage } from "./resolve";
import { ShardRelations } from "./shard-relations";

// Whether a read can go past a coordinator to its shards, and to which.

function whyQueryStays(inquiry: Inquiry, relation: Relation, coordinator: Coordinator): string {
  const query = relation.query!;
  if (query.unsteadyPart != "") return `the query uses ${query.unsteadyPart}, which could differ from shard to shard`;
  for (let i = 0; i < query.sql.length; i++) {
    const token = query.sql.at(i);
    if (token.kind != TokenKind.Text && coordinator.isLocalWord(token.text)) {
      return `the query uses ${token.text}, which is another on each shard`;
    }
  }
  const own = inquiry.ask(relation.endpoint, new Question("ownCode", coordinator.ownCodeSql(query)));
  if (own && own.length > 0) {
    return `the query may use ${own.at(0).getText("name")}, which is defined on the coordinator and could differ on a shard`;
  }
  const names = query.unknownFunctions;
  if (names.length == 0) return "";
  const rows = inquiry.ask(relation.endpoint, new Question("commonFunctions", coordinator.commonFunctionsSql(names)));
  const common = new Set<string>();
  for (let i = 0; rows && i < rows.length; i++) common.add(rows.at(i).getText("name"));
  for (let i = 0; i < names.length; i++) {
    if (!common.has(names[i])) return `the query uses ${names[i]}(), which could differ from shard to shard`;
  }
  return "";
}

function whyItStays(inquiry: Inquiry, relation: Relation, topology: Topology, coordinator: Coordinator): string {
  const table = quoted(relation.storage!.facts.getText("table_name"));
  if (relation.isView) return "a view has privileges and conditions of its own";
  if (topology.facts.getFlag("row_security")) return `${table} has row security on the coordinator`;
  if (!hasPrivilege(topology.facts, "SELECT"))
    return `this user lacks SELECT on the whole of ${table} on the coordinator`;
  return relation.query ? whyQueryStays(inquiry, relation, coordinator) : "";
}

/** Null if the relation is not sharded, or while it waits for answers. */
export function findTopology(inquiry: Inquiry, relation: Relation): Topology | null {
  const coordinator = relation.endpoint.dialect.coordinator;
  if (!coordinator) return null;
  resolveStorage(inquiry, relation);
  const storage = relation.storage;
  if (!storage || !storage.facts.getFlag("sharded")) return null;
  const topology = coordinator.findTopology(inquiry, storage.reference);
  if (!topology) return null;
  if (!inquiry.settings.options.flag("direct")) topology.whyIndirect = "direct is false";
  topology.goIndirect(whyItStays(inquiry, relation, topology, coordinator));
  if (inquiry.halted) return null;
  return topology;
}

/** The shards that can hold rows which pass the filters. Only the coordinator is asked. */
export function wantedShards(
  inquiry: Inquiry,
  relation: Relation,
  topology: Topology,
  filters: Json,
  pushdown: FilterPushdown,
): Shard[] | null {
  if (pushdown.condition == "" && !relation.query) return topology.shards;
  const rows = relation.select().selecting(["1"]).where(pushdown.condition);
  // Spark plans again with more filters, and keeps the answers.
  const id = `pruning ${digestOf(stringifyJson(filters))}`;
  const shards = relation.endpoint.dialect.coordinator!.shardsOf(inquiry, topology, rows, id);
  if (shards && shards.length == 0) topology.goIndirect("the filter rules out every shard");
  return shards;
}

/** What is asked of each shard in the place of `relation`. It counts only if the topology is still direct. */
export function relationsOnShards(
  inquiry: Inquiry,
  relation: Relation,
  topology: Topology,
  shards: Shard[],
): Relation[] {
  const relations: Relation[] = [];
  inspectShards(inquiry, topology, shards);
  if (inquiry.halted) return relations;
  const nullables = new Set<string>();
  for (let i = 0; i < shards.length; i++)
    nullables.add(shards[i].facts.getText("layout") + shards[i].facts.getText("nullable"));
  const maker = new ShardRelations(inquiry, relation, topology, nullables.size > 1);
  for (let i = 0; i < shards.length && topology.isDirect; i++) {
    const own = maker.on(shards[i]);
    if (own) relations.push(own);
  }
  if (topology.hasSilentShard)
    inquiry.settings.warn(`The rows pass through the coordinator, as ${topology.whyIndirect}.`);
  return relations;
}
