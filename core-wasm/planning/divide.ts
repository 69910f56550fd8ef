import { SnapshotScript } from "../dialects/dialect";
import { Decisions } from "../pushdown/decisions";
import { Share } from "../splitting/partition-count";
import { Split } from "../splitting/split";
import { NODES } from "../topology/topology";
import { Inquiry } from "./inquiry";
import { Relation } from "./relation";
import { Route } from "./route";
import { ShardRead } from "./shard-read";

/** All that is read from one database, which may hold several shards. They share its connections and its snapshot. */
export class DatabaseRead {
  readonly reads: ShardRead[] = [];
  snapshot: SnapshotScript | null = null;

  get first(): ShardRead {
    return this.reads[0];
  }

  get partitions(): i32 {
    return this.reads.reduce((count: i32, read) => count + read.split!.slices.length, 0);
  }
}

function byDatabase(reads: ShardRead[]): DatabaseRead[] {
  const databases = new Map<string, DatabaseRead>();
  for (let i = 0; i < reads.length; i++) {
    const name = reads[i].relation.endpoint.name;
    if (!databases.has(name)) databases.set(name, new DatabaseRead());
    databases.get(name).reads.push(reads[i]);
  }
  return databases.values();
}

function divideShards(inquiry: Inquiry, reads: ShardRead[], decisions: Decisions): void {
  const databases = byDatabase(reads);
  for (let i = 0, index = 0; i < databases.length; i++) {
    const own = databases[i].reads;
    for (let j = 0; j < own.length; j++)
      own[j].divide(inquiry, new Share(index++, reads.length, j, own.length), decisions);
  }
}

/** The first node's copy is divided, and its slices are dealt out. Gives the nodes that got any. */
function spreadOverNodes(inquiry: Inquiry, reads: ShardRead[], decisions: Decisions): ShardRead[] {
  const share = new Share(0, 1, 0, 1);
  share.copies = reads.length;
  reads[0].divide(inquiry, share, decisions);
  const whole = reads[0].split;
  if (!whole) return reads;
  const used = reads.slice(0, whole.slices.length);
  for (let i = 0; i < used.length; i++) {
    used[i].size = reads[0].size;
    used[i].split = new Split(whole.method, whole.reason);
    used[i].split!.key = whole.key;
  }
  for (let i = 0; i < whole.slices.length; i++) used[i % used.length].split!.slices.push(whole.slices[i]);
  return used;
}

/** Splits each read, unless it must wait for answers. */
export function divide(inquiry: Inquiry, route: Route, decisions: Decisions): DatabaseRead[] {
  if (route.via == NODES) route.reads = spreadOverNodes(inquiry, route.reads, decisions);
  else divideShards(inquiry, route.reads, decisions);
  const databases = byDatabase(route.reads);
  for (let i = 0; i < databases.length && !inquiry.halted; i++) {
    const database = databases[i];
    if (database.partitions == 1) continue;
    const relations = database.reads.map<Relation>((read) => read.relation);
    database.snapshot = relations[0].endpoint.dialect.snapshot(relations, inquiry.settings);
  }
  return databases;
}
