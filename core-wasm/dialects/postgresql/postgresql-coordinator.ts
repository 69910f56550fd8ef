import { Cause } from "../../errors/cause";
import { Inquiry, Question } from "../../planning/inquiry";
import { HASH, Rule, RuleKey, SPREAD } from "../../routing/rule";
import { QueryShape } from "../../sql/query-shape";
import { Select } from "../../sql/select";
import { Shard, SYSTEM_KEY, Topology } from "../../topology/topology";
import { wordSet } from "../../values/characters";
import { Slot, slotReferences } from "../../writing/slot";
import { columnDefinitions } from "../../writing/slot-sql";
import { Blueprint, Coordinator, ShardServer } from "../coordinator";
import { Dialect } from "../dialect";
import { keyKind } from "./postgresql-keys";
import * as sql from "./postgresql-map-sql";
import { postgresqlServer, SERVERS_SQL } from "./postgresql-servers";
import { ServerPlan } from "./postgresql-size";
import { LONGEST_NAME } from "./postgresql-slots";
import { TreeReader } from "./postgresql-topology";

const DIVISION_BY_ZERO = "22012";

const LOCAL_WORDS = wordSet(`tableoid ctid xmin xmax cmin cmax current_catalog current_schema current_user current_role
  session_user system_user user regclass regcollation regconfig regdictionary regnamespace regoper regoperator regproc
  regprocedure regrole regtype`);

function printing(id: string, statement: string): Question {
  const question = new Question(id, statement);
  question.setup.push(sql.PRINTING.join("; "));
  return question;
}

/** The type of a new column as the catalog would name it. */
function newKeyKind(slot: Slot): string {
  return slot.shape.isList ? "" : keyKind(slot.declared.startsWith("CHAR(") ? "bpchar" : slot.shape.wire);
}

function partitionName(table: string, shard: i32): string {
  const suffix = `_shard${shard + 1}`;
  table = table.substring(0, LONGEST_NAME);
  while (String.UTF8.byteLength(table + suffix) > LONGEST_NAME) table = table.slice(0, -1);
  return table + suffix;
}

/** A table that is partitioned over postgres_fdw servers. */
export class PostgresqlCoordinator extends Coordinator {
  constructor(private readonly dialect: Dialect) {
    super();
  }

  /** The fingerprint is taken first, so that a change between the questions makes it stale, and not the map. */
  findTopology(inquiry: Inquiry, reference: string): Topology | null {
    const literal = this.dialect.quoteText(reference);
    const fingerprint = inquiry.ask(inquiry.endpoint, printing("fingerprint", sql.fingerprintSql(literal)));
    const facts = inquiry.ask(inquiry.endpoint, new Question("coordinator", sql.coordinatorSql(literal)));
    const rows = inquiry.ask(inquiry.endpoint, printing("partitions", sql.partitionsSql(literal)));
    const servers = this.findServers(inquiry);
    if (!fingerprint || !facts || !rows || !servers) return null;
    const topology = new TreeReader(inquiry, servers).read(rows);
    topology.reference = reference;
    topology.facts = facts.at(0);
    topology.fingerprint = fingerprint.at(0).getText("fingerprint");
    return topology;
  }

  /** The server prunes by any type, collation and expression. Without `use_remote_estimate`, it contacts no shard for that. */
  shardsOf(inquiry: Inquiry, topology: Topology, rows: Select, id: string): Shard[] | null {
    const answer = inquiry.probe(inquiry.endpoint, new Question(id, `EXPLAIN (FORMAT JSON, COSTS false) ${rows}`));
    if (!answer) return null;
    const plan = ServerPlan.of(answer.get("rows"));
    const shards: Shard[] = [];
    for (let i = 0; i < topology.shards.length; i++) {
      if (!plan.namesAllTables || plan.tables.has(topology.shards[i].partition)) shards.push(topology.shards[i]);
    }
    return shards;
  }

  shardsQuestion(id: string, shards: Shard[]): Question {
    return new Question(id, sql.shardsSql(shards, this.dialect));
  }

  commonFunctionsSql(names: string[]): string {
    return `${this.dialect.steadyFunctionsSql(names)} AND bool_and(pronamespace = 'pg_catalog'::regnamespace)`;
  }

  ownCodeSql(query: QueryShape): string {
    return sql.ownCodeSql(this.dialect.quoteTexts(query.names()), this.dialect.quoteText(query.sql.statement));
  }

  isLocalWord(word: string): bool {
    return LOCAL_WORDS.has(word);
  }

  mapCheck(topology: Topology): string[] {
    const fingerprint = sql.fingerprintSql(this.dialect.quoteText(topology.reference));
    const isSame = `fingerprint = ${this.dialect.quoteText(topology.fingerprint)}`;
    const check = `SELECT 1 / (${isSame})::int4 FROM (${fingerprint}) f`;
    // The savepoint keeps the settings from what the transaction does next.
    const steps = ["SAVEPOINT map", "SET LOCAL jit = off"].concat(sql.PRINTING).concat([check, "ROLLBACK TO map"]);
    return [steps.join("; ")];
  }

  isStaleMap(cause: Cause): bool {
    return cause.state == DIVISION_BY_ZERO;
  }

  findServers(inquiry: Inquiry): ShardServer[] | null {
    const rows = inquiry.ask(inquiry.endpoint, new Question("servers", SERVERS_SQL));
    if (!rows) return null;
    const servers: ShardServer[] = [];
    for (let i = 0; i < rows.length; i++) servers.push(postgresqlServer(rows.at(i), inquiry.endpoint));
    return servers;
  }

  currentSchemaSql(): string {
    return "SELECT current_schema()::text AS name";
  }

  shardedTablesSql(): string {
    return sql.SHARDED_TABLES_SQL;
  }

  whyNotKey(slot: Slot): string {
    return newKeyKind(slot) != "" ? "" : `is ${slot.declared}, by which the core cannot route rows`;
  }

  ruleFor(blueprint: Blueprint): Rule {
    const keys = blueprint.keys;
    const rule = Rule.evenly(keys.length == 0 ? SPREAD : HASH, blueprint.servers.length);
    for (let i = 0; i < keys.length; i++) rule.keys.push(new RuleKey(keys[i].name, newKeyKind(keys[i])));
    return rule;
  }

  createScript(blueprint: Blueprint, comment: string): string[] {
    const dialect = this.dialect;
    const table = blueprint.target.reference;
    const count = blueprint.servers.length;
    const hasKeys = blueprint.keys.length > 0;
    const columns = blueprint.slots.map<string>(
      (slot) => columnDefinitions([slot]) + (slot.nullable ? "" : " NOT NULL"),
    );
    if (!hasKeys) columns.push(`${SYSTEM_KEY} int4 NOT NULL DEFAULT floor(random() * ${count})`);
    const key = hasKeys ? `HASH (${slotReferences(blueprint.keys)})` : `LIST (${SYSTEM_KEY})`;
    const script = [`CREATE TABLE ${table} (${columns.concat(blueprint.moreItems).join(", ")}) PARTITION BY ${key}`];
    const options = `schema_name ${dialect.quoteText(blueprint.schema)}, table_name ${dialect.quoteText(blueprint.target.name)}`;
    for (let i = 0; i < count; i++) {
      const name = blueprint.target.prefix + dialect.quoteName(partitionName(blueprint.target.name, i));
      const bound = hasKeys ? `WITH (MODULUS ${count}, REMAINDER ${i})` : `IN (${i})`;
      const server = `SERVER ${dialect.quoteName(blueprint.servers[i])} OPTIONS (${options})`;
      script.push(`CREATE FOREIGN TABLE ${name} PARTITION OF ${table} FOR VALUES ${bound} ${server}`);
    }
    if (comment != "") script.push(`COMMENT ON TABLE ${table} IS ${dialect.quoteText(comment)}`);
    return script;
  }

  systemKeyColumn(shard: i32): string {
    return `${SYSTEM_KEY} int4 NOT NULL DEFAULT ${shard}`;
  }
}
