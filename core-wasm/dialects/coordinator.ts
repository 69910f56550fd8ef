import { Cause } from "../errors/cause";
import { Inquiry, Question } from "../planning/inquiry";
import { Rule } from "../routing/rule";
import { QueryShape } from "../sql/query-shape";
import { Select } from "../sql/select";
import { Shard, Topology } from "../topology/topology";
import { Slot } from "../writing/slot";
import { Target } from "../writing/target";

/** A server that the coordinator can keep shards on. */
export class ShardServer {
  /** Its URL. "" if a client cannot tell where it is. */
  address: string = "";
  whyNoAddress: string = "";
  isUsable: bool = false;
  /** Whether it has foreign tables, and none of them is a shard. */
  servesOthers: bool = false;

  constructor(readonly name: string) {}
}

/** A sharded table that is to be created, or has to be entered in the coordinator's catalog. */
export class Blueprint {
  /** One for each shard. */
  servers: string[] = [];
  /** None for a system key. */
  keys: Slot[] = [];
  slots: Slot[] = [];
  /** What the table has besides those. */
  moreItems: string[] = [];
  /** The schema of the table, which its shards have too. */
  schema: string = "";

  constructor(readonly target: Target) {}
}

/**
 * All that differs between databases that hold the map of a sharded table. `inquiry.endpoint` is the coordinator,
 * and a method that asks it something gives null while it waits for the answer.
 */
export abstract class Coordinator {
  /** Its `facts` have `row_security`, `layout`, `habits`, and the first letters of the user's `privileges`. */
  abstract findTopology(inquiry: Inquiry, reference: string): Topology | null;

  /** Those that can hold some of the rows. `id` names the question. */
  abstract shardsOf(inquiry: Inquiry, topology: Topology, rows: Select, id: string): Shard[] | null;

  /**
   * For shards of one database. Gives a row for each, with the same facts, its `kind`, `may_create` and estimates.
   * Where `layout` and `habits` are the coordinator's, a query means the same there.
   */
  abstract shardsQuestion(id: string, shards: Shard[]): Question;

  /** Lists each `name` of a function that all servers have, and whose result depends on its arguments alone. */
  abstract commonFunctionsSql(names: string[]): string;

  /** Lists the `name` of each function or operator of a user's own that the query may use. */
  abstract ownCodeSql(query: QueryShape): string;

  /** Whether a word of a query stands for something else on a shard. */
  abstract isLocalWord(word: string): bool;

  /** Statements for an open transaction, which fail unless the map and the user's privileges are as they were. */
  abstract mapCheck(topology: Topology): string[];

  /** Whether it is how those statements fail. */
  abstract isStaleMap(cause: Cause): bool;

  abstract findServers(inquiry: Inquiry): ShardServer[] | null;

  /** Gives the `name` of the schema in which a table with no schema in its name is created. */
  abstract currentSchemaSql(): string;

  /** Lists the `schema_name` and the `name` of each sharded table. */
  abstract shardedTablesSql(): string;

  /** Why rows cannot be spread by the column, or "". */
  abstract whyNotKey(slot: Slot): string;

  /** The rule that a table made from the blueprint has. */
  abstract ruleFor(blueprint: Blueprint): Rule;

  abstract createScript(blueprint: Blueprint, comment: string): string[];

  /** The definition of the system key in the table of one shard. */
  abstract systemKeyColumn(shard: i32): string;
}
