import { Json, JSON_NULL } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";
import { Rule } from "../routing/rule";

/** The column by which a coordinator spreads a table that has no key of the user's. Reads leave it out. */
export const SYSTEM_KEY = "shardwise_shard";

/** The words are those of a plan's `route`. */
export const DATABASE = "database";
export const SHARDS = "shards";
export const NODES = "nodes";
export const COORDINATOR = "coordinator";

/** One table that holds rows of the source. */
export class Shard {
  /** The coordinator's name for its partition, its number for that, and its name for the server. "" if it is listed. */
  partition: string = "";
  id: string = "";
  server: string = "";
  /** Its names in its own database. "" where they are the source's. */
  schema: string = "";
  table: string = "";
  /** Whether it is a partition that the coordinator stores itself. */
  isLocal: bool = false;
  /** What its own database says of it, once that has been asked. */
  facts: Json = JSON_NULL;

  constructor(readonly endpoint: Endpoint) {}

  get reference(): string {
    const dialect = this.endpoint.dialect;
    return `${dialect.quoteName(this.schema)}.${dialect.quoteName(this.table)}`;
  }

  get label(): string {
    return this.table == "" ? this.endpoint.name : `${this.schema}.${this.table} on ${this.endpoint.name}`;
  }
}

/** Where the rows of a table are: in one database, in parts, or in copies. */
export class Topology {
  shards: Shard[] = [];
  /** Which shard a row belongs to. Null where any may have it. */
  rule: Rule | null = null;
  /** The database that holds the map. Null if the user gave it. */
  coordinator: Endpoint | null = null;
  /** The table's quoted name there, and what the catalog says of it. */
  reference: string = "";
  facts: Json = JSON_NULL;
  /** It is another once the map, or what the user may do with the table, has changed. */
  fingerprint: string = "";
  isTruncatable: bool = true;
  /** Why going to the shards could change the meaning of a read or a write, or cannot be done. Usually "". */
  whyIndirect: string = "";
  /** The like for a write alone. */
  whyNotWritable: string = "";
  /** Whether the reason is a shard that did not answer, and so may pass. */
  hasSilentShard: bool = false;

  constructor(readonly kind: string) {}

  /** What the options say by themselves. */
  static given(settings: Settings): Topology {
    const topology = new Topology(settings.listOption == "" ? DATABASE : settings.listOption);
    topology.shards = settings.endpoints.map<Shard>((endpoint) => new Shard(endpoint));
    return topology;
  }

  get isDirect(): bool {
    return this.whyIndirect == "";
  }

  /** The first reason stands. */
  goIndirect(reason: string): void {
    if (this.isDirect) this.whyIndirect = reason;
  }
}

/** The shards of each database, in the order in which the databases first occur. */
export function byDatabase(shards: Shard[]): Shard[][] {
  const groups = new Map<string, Shard[]>();
  for (let i = 0; i < shards.length; i++) {
    const name = shards[i].endpoint.name;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(shards[i]);
  }
  return groups.values();
}

/** `facts` are those of a topology or of a shard. */
export function hasPrivilege(facts: Json, privilege: string): bool {
  return facts.getText("privileges").includes(privilege.charAt(0));
}
