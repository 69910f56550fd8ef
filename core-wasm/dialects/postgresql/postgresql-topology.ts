import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { parseJson } from "../../json/parse";
import { Endpoint } from "../../options/endpoint";
import { Inquiry } from "../../planning/inquiry";
import { Branch, HASH, LIST, RANGE, Rule, RuleKey, SPREAD } from "../../routing/rule";
import { ScannedSql, Syntax } from "../../sql/scanner";
import { Shard, SHARDS, SYSTEM_KEY, Topology } from "../../topology/topology";
import { ShardServer } from "../coordinator";
import { keyKind, parseBound, whyUnroutable } from "./postgresql-keys";

const PLAIN_SYNTAX = new Syntax();

/** A table that has partitions, and what the catalog says of its key. */
class Parent {
  constructor(
    readonly rule: Rule,
    readonly keys: Json,
  ) {}
}

/** Turns the rows of a partition tree into a topology. */
export class TreeReader {
  private readonly topology: Topology = new Topology(SHARDS);
  private readonly parents: Map<string, Parent> = new Map();
  private readonly servers: Map<string, ShardServer> = new Map();
  private readonly endpoints: Map<string, Endpoint> = new Map();

  constructor(
    private readonly inquiry: Inquiry,
    servers: ShardServer[],
  ) {
    for (let i = 0; i < servers.length; i++) this.servers.set(servers[i].name, servers[i]);
  }

  read(rows: Json): Topology {
    const topology = this.topology;
    topology.coordinator = this.inquiry.endpoint;
    if (rows.at(0).has("bound"))
      this.forbidWrites("it is itself a partition, whose bounds only the coordinator checks");
    for (let i = 0; i < rows.length; i++) {
      const row = rows.at(i);
      const rule = row.has("partitioning") ? this.addParent(row) : null;
      if (!rule) topology.shards.push(this.shardOf(row));
      if (i == 0) topology.rule = rule;
      // A read asks the coordinator which shards it needs, and so has no use for their bounds.
      else if (this.inquiry.settings.routesRows) this.addBranch(row, rule);
      if (row.getText("marks") != "") this.readMarks(row.getText("marks"), quoted(row.getText("name")));
    }
    // Its last partition may have been dropped since it was found to be sharded.
    if (topology.shards.length == 0) topology.goIndirect("it has no partition");
    return topology;
  }

  private forbidWrites(reason: string): void {
    if (this.topology.whyNotWritable == "") this.topology.whyNotWritable = reason;
  }

  private readMarks(marks: string, name: string): void {
    if (marks.includes("renames")) this.topology.goIndirect(`${name} has other names for its shard's columns`);
    if (marks.includes("triggers")) this.forbidWrites(`${name} has triggers or rules on the coordinator`);
    if (marks.includes("fixed")) this.forbidWrites(`${name} is not updatable on the coordinator`);
    if (marks.includes("kept")) this.topology.isTruncatable = false;
  }

  private addParent(row: Json): Rule {
    const parsed = parseJson(row.getText("partitioning"));
    const partitioning = parsed ? parsed : Json.object();
    const keys = partitioning.get("keys");
    const letter = partitioning.getText("method");
    const isSystemKey = !row.has("parent") && letter == "l" && keys.at(0).getText("name") == SYSTEM_KEY;
    const rule = new Rule(isSystemKey ? SPREAD : letter == "h" ? HASH : letter == "l" ? LIST : RANGE);
    for (let i = 0; i < keys.length && !isSystemKey; i++) {
      const problem = whyUnroutable(keys.at(i), rule.method);
      if (problem != "") this.forbidWrites(`the core cannot route its key, as ${problem}`);
      rule.keys.push(new RuleKey(keys.at(i).getText("name"), keyKind(keys.at(i).getText("type"))));
    }
    this.parents.set(row.getText("id"), new Parent(rule, keys));
    return rule;
  }

  private addBranch(row: Json, rule: Rule | null): void {
    if (!this.parents.has(row.getText("parent"))) return;
    const parent = this.parents.get(row.getText("parent"));
    const bound = parseBound(ScannedSql.scan(row.getText("bound"), PLAIN_SYNTAX), parent.keys);
    if (!bound) this.forbidWrites(`the core cannot route by the bounds of ${quoted(row.getText("name"))}`);
    const branch = new Branch(bound ? bound : Json.object());
    branch.rule = rule;
    if (!rule) branch.shard = this.topology.shards.length - 1;
    parent.rule.branches.push(branch);
  }

  private shardOf(row: Json): Shard {
    const shard = new Shard(row.has("server") ? this.endpointOf(row.getText("server")) : this.inquiry.endpoint);
    shard.partition = row.getText("name");
    shard.id = row.getText("id");
    shard.isLocal = !row.has("server");
    shard.server = row.getText("server");
    shard.schema = row.getText(row.has("remote_schema") ? "remote_schema" : "schema_name");
    shard.table = row.getText(row.has("remote_name") ? "remote_name" : "name");
    return shard;
  }

  /** A server that a client cannot find stands as the coordinator, through which its rows then go. */
  private endpointOf(name: string): Endpoint {
    const server = this.servers.has(name) ? this.servers.get(name) : null;
    if (!server || server.address == "") {
      this.topology.goIndirect(
        server ? server.whyNoAddress : `the foreign server ${quoted(name)} is not postgres_fdw's`,
      );
      return this.inquiry.endpoint;
    }
    if (!this.endpoints.has(server.address)) {
      const endpoint = this.inquiry.settings.endpointNamed(server.address);
      this.endpoints.set(server.address, endpoint ? endpoint : this.inquiry.endpoint);
    }
    return this.endpoints.get(server.address);
  }
}
