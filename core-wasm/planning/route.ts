import { counted } from "../errors/wording";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { COORDINATOR, DATABASE, NODES, Shard, SHARDS, Topology } from "../topology/topology";
import { findTopology, relationsOnShards, wantedShards } from "./direct";
import { Inquiry } from "./inquiry";
import { ShardRead } from "./shard-read";

/** Whether the answer to what Spark offers depends on how many tables hold the rows. */
function dependsOnShards(request: Json): bool {
  return request.has("aggregate") || request.has("limit") || request.has("offset") || request.has("orderBy");
}

/** Which databases a read takes its rows from, and why. */
export class Route {
  /** How many tables hold the rows that are wanted. Copies of one count once. */
  tables: i32;
  /** The shards of a coordinator that the filter leaves. Null if the coordinator was not asked. */
  private wanted: Shard[] | null = null;

  /** `reads` start as those of the endpoints that the options give. */
  constructor(
    public topology: Topology,
    public reads: ShardRead[],
  ) {
    this.tables = topology.kind == SHARDS ? reads.length : 1;
  }

  get via(): string {
    return this.topology.isDirect ? this.topology.kind : COORDINATOR;
  }

  /** Without `isFull` no shard is contacted, since a filter that is yet to come may rule it out. */
  passCoordinator(inquiry: Inquiry, request: Json, filters: Json, isFull: bool): void {
    if (this.topology.kind != DATABASE || !(isFull || dependsOnShards(request))) return;
    const whole = this.reads[0];
    const topology = findTopology(inquiry, whole.relation);
    if (!topology) return;
    this.topology = topology;
    const shards = topology.isDirect ? wantedShards(inquiry, whole.relation, topology, filters, whole.filters) : null;
    this.wanted = shards;
    if (!shards || !topology.isDirect) return;
    // This holds even if a shard now turns out unfit, as Spark has been answered on that ground.
    this.tables = shards.length;
    if (!isFull) return;
    const relations = relationsOnShards(inquiry, whole.relation, topology, shards);
    if (inquiry.halted || !topology.isDirect) return;
    this.reads = ShardRead.ofAll(relations, request, filters, inquiry);
  }

  rulesOut(shard: Shard): bool {
    const wanted = this.wanted;
    return wanted !== null && !wanted.includes(shard);
  }

  /** Spark would wait for the one host of a single database, unless the user has said that it has a worker. */
  preferredHosts(read: ShardRead, settings: Settings): string[] {
    const isSpread = this.via == SHARDS || this.via == NODES;
    const worker = isSpread || settings.rewritesHosts ? settings.workerBeside(read.relation.endpoint) : "";
    return worker == "" ? [] : [worker];
  }

  toJson(): Json {
    return Json.object().setText("via", this.via).setText("reason", this.reason);
  }

  private get reason(): string {
    const topology = this.topology;
    if (!topology.isDirect) return topology.whyIndirect;
    if (topology.kind == NODES) return "each node shows the whole table";
    if (!topology.coordinator) return topology.kind == SHARDS ? "they are listed in shards" : "";
    const skipped = topology.shards.length - this.tables;
    const map = `the coordinator's map has ${counted(topology.shards.length, "shard")}`;
    return skipped == 0 ? map : `${map}, and the filter rules out ${skipped}`;
  }
}
