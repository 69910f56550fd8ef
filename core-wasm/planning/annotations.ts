import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { sortKeys } from "../pushdown/sort-text";
import { Shard } from "../topology/topology";
import { Column } from "../types/column";
import { lossesOf, mayBeRefused } from "./losses";
import { Route } from "./route";
import { ShardRead } from "./shard-read";

// What a plan has for a person to see, and no host needs to run it. A request asks for it with `annotate`.

function annotateSchema(schema: Json, columns: Column[], settings: Settings): void {
  for (let i = 0; i < columns.length; i++) {
    const field = schema.at(i);
    field.setTexts("losses", lossesOf(columns[i], settings));
    field.setFlag("mayBeRefused", mayBeRefused(columns[i], settings));
  }
}

/** `name` is the coordinator's for the shard, or "". */
function readShardJson(read: ShardRead, name: string): Json {
  const split = read.split!;
  return Json.object()
    .setText("endpoint", read.relation.endpoint.name)
    .setText("name", name)
    .setFlag("pruned", false)
    .setInteger("firstPartition", read.firstPartition)
    .setInteger("partitions", split.slices.length)
    .setText("split", split.method)
    .setText("reason", split.reason);
}

function prunedShardJson(shard: Shard): Json {
  return Json.object()
    .setText("endpoint", shard.endpoint.name)
    .setText("name", shard.partition)
    .setFlag("pruned", true);
}

/** Each table that is read, and each that the filter rules out, in the order of the coordinator's map. */
function shardsJson(route: Route): Json {
  const list = Json.list();
  const reads = route.reads;
  const mapped = route.topology.coordinator ? route.topology.shards : new Array<Shard>();
  let next = 0;
  for (let i = 0; i < mapped.length; i++) {
    const shard = mapped[i];
    if (route.rulesOut(shard)) list.push(prunedShardJson(shard));
    else if (route.topology.isDirect) list.push(readShardJson(reads[next++], shard.partition));
  }
  while (next < reads.length) list.push(readShardJson(reads[next++], ""));
  return list;
}

export function annotate(plan: Json, request: Json, route: Route, settings: Settings): void {
  annotateSchema(plan.get("schema"), route.reads[0].output, settings);
  plan.set("shards", shardsJson(route)).set("sortKeys", sortKeys(request));
}
