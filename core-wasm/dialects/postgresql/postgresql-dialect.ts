import { Findings } from "../../doctor/findings";
import { Cause } from "../../errors/cause";
import { Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { Options } from "../../options/options";
import { readServerUrl } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { Inquiry } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { Ordering, SortKey } from "../../pushdown/ordering";
import { Size } from "../../splitting/size";
import { Split } from "../../splitting/split";
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { toHex } from "../../values/bytes";
import { replaced } from "../../values/characters";
import { DataField } from "../../writing/order";
import { Dialect, QUERY_ALIAS, SnapshotScript } from "../dialect";
import { Writer } from "../writer";
import * as catalog from "./postgresql-catalog";
import { examinePostgresql } from "./postgresql-checkup";
import * as connection from "./postgresql-connection";
import { PostgresqlCoordinator } from "./postgresql-coordinator";
import { classifyPostgresql } from "./postgresql-errors";
import { splitByPages, totalPages } from "./postgresql-pages";
import * as pushdown from "./postgresql-pushdown";
import { measurePostgresql } from "./postgresql-size";
import { fetchPostgresqlForConversion } from "./postgresql-types";
import { PostgresqlWriter } from "./postgresql-writer";

const DEFAULT_PORT = 5432;
/** Rows of one page are alike, so a sample by pages needs many pages for each partition. */
const SAMPLED_PAGES_PER_PARTITION: f64 = 400;

/** Settings are local to the transaction, so that none outlives it on a pooled connection. */
function begin(isolation: string, settings: Settings): string[] {
  const statements = [`BEGIN ISOLATION LEVEL ${isolation} READ ONLY`];
  const seconds = settings.options.count("queryTimeout");
  if (seconds > 0) statements.push(`SET LOCAL statement_timeout = '${seconds}s'`);
  return statements;
}

export class PostgresqlDialect extends Dialect {
  constructor() {
    super();
    this.name = "PostgreSQL";
    this.urlForm = "postgresql://user:password@host:5432/database";
    this.syntax.postgresStrings = true;
    this.properties = connection.POSTGRESQL_PROPERTIES;
    this.wireFormat = "postgres-copy";
    this.coordinator = new PostgresqlCoordinator(this);
  }

  readUrl(_scheme: string, rest: string, host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    // The JDBC driver also takes a bare database's name, and several hosts.
    const isBare = host.isSpark && rest != "" && !rest.includes("/") && !rest.includes(":") && !rest.includes("@");
    readServerUrl("postgresql", isBare ? `///${rest}` : rest, DEFAULT_PORT, endpoint, host.isSpark);
    return endpoint;
  }

  applyKineticaOptions(endpoint: Endpoint, options: Options): void {
    connection.applyKineticaToPostgresql(endpoint, options);
  }

  checkEndpoint(endpoint: Endpoint, host: Host): void {
    connection.checkPostgresqlEndpoint(endpoint, host);
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    return settings.host.isSpark ? connection.postgresqlJdbc(endpoint) : connection.postgresqlNative(endpoint);
  }

  resetConnection(_settings: Settings): string[] | null {
    return ["DISCARD ALL"];
  }

  examine(inquiry: Inquiry, findings: Findings): void {
    examinePostgresql(inquiry, findings);
  }

  classify(cause: Cause): string {
    return classifyPostgresql(cause);
  }

  /** An E string means the same whatever `standard_conforming_strings` says. */
  quoteText(text: string): string {
    return text.includes("\\") ? "E" + super.quoteText(replaced(text, "\\", "\\\\")) : super.quoteText(text);
  }

  selectFromQuery(query: string, names: string[]): Select {
    const select = new Select();
    select.from = `(${query}) AS ${QUERY_ALIAS}(${names.join(", ")})`;
    return select;
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return catalog.findPostgresqlTable(inquiry, endpoint, name, id);
  }

  findTwin(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string, model: Relation): Table | null {
    return catalog.findPostgresqlTwin(inquiry, endpoint, name, id, model);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return catalog.describePostgresqlQuery(inquiry, relation.endpoint, query);
  }

  identitySql(): string {
    return catalog.IDENTITY_SQL;
  }

  checksSql(reference: string, _name: string): string {
    const isCheck = `contype = 'c' AND conrelid = pg_catalog.to_regclass(${this.quoteText(reference)})`;
    return `SELECT pg_catalog.pg_get_constraintdef(oid) AS definition FROM pg_catalog.pg_constraint WHERE ${isCheck}`;
  }

  tableNamesSql(): string {
    return catalog.TABLE_NAMES_SQL;
  }

  viewDefinitionsSql(names: string[]): string {
    return catalog.viewDefinitionsSql(this.quoteTexts(names));
  }

  steadyFunctionsSql(names: string[]): string {
    return catalog.steadyFunctionsSql(this.quoteTexts(names));
  }

  /** Compiling a catalog query, which its estimated cost can set off, takes far longer than running it. */
  beginQuestion(settings: Settings): string[] {
    return [begin("READ COMMITTED", settings).concat(["SET LOCAL jit = off"]).join("; ")];
  }

  endQuestion(): string[] {
    return ["ROLLBACK"];
  }

  fetchForConversion(column: Column, type: DataType): void {
    fetchPostgresqlForConversion(column, type);
  }

  literal(value: Value, column: Column): string {
    const type = column.type;
    if (type.id == TypeId.Boolean) return value.low == 1 ? "true" : "false";
    // As a double, it is not rounded to a real to be compared with one.
    if (type.isFloat) return `'${value.float}'::float8`;
    if (type.id == TypeId.Binary) return `decode('${toHex(value.bytes)}', 'hex')`;
    const literal = super.literal(value, column);
    return type.id == TypeId.TimestampTz && literal != "" ? `${literal.slice(0, -1)}+00'` : literal;
  }

  addOwnLiterals(value: Value, column: Column, literals: string[]): bool {
    return (column.isUuid && !pushdown.isUuidText(value)) || super.addOwnLiterals(value, column, literals);
  }

  patternTest(expression: string, pattern: Pattern): string {
    const like = pattern.toLike();
    return like.includes("\0") ? "" : `${expression} LIKE ${this.quoteText(like)} ESCAPE '!'`;
  }

  aggregate(name: string, distinct: string, argument: string, column: Column): string {
    return pushdown.postgresqlAggregate(name, distinct, argument, column.type);
  }

  fetchComputed(column: Column, _relation: Relation, _host: Host): void {
    pushdown.fetchPostgresqlComputed(column);
  }

  protected placeNulls(order: string, key: SortKey): string {
    return `${order} NULLS ${key.nullsFirst ? "FIRST" : "LAST"}`;
  }

  speedUpTopRows(select: Select, ordering: Ordering, fetched: Column[]): void {
    pushdown.splitNullsFromTopRows(select, ordering, fetched, this);
  }

  canSample(relation: Relation): bool {
    const table = relation.table;
    return table !== null && ["r", "m"].includes(table.facts.getText("kind"));
  }

  /** The server picks a row by a hash of its place and the seed, so all partitions agree. */
  addSample(select: Select, sample: Json): void {
    const percent = Math.min(sample.getNumber("fraction") * 100, 100);
    select.from += ` TABLESAMPLE BERNOULLI (${percent}) REPEATABLE (${I64.parseInt(sample.getText("seed"))})`;
  }

  measure(inquiry: Inquiry, relation: Relation, rows: Select): Size | null {
    return measurePostgresql(inquiry, relation, rows);
  }

  thinOut(rows: Select, fraction: f64, relation: Relation, size: Size, count: i32): void {
    const isStored = size.facts.getFlag("heap") && rows.from == relation.storage!.reference;
    const ofPages = isStored ? Math.max((SAMPLED_PAGES_PER_PARTITION * count) / totalPages(size), fraction) : 1;
    if (ofPages < 1) rows.from += ` TABLESAMPLE SYSTEM (${ofPages * 100})`;
    rows.where(`random() < ${fraction / Math.min(ofPages, 1)}`);
  }

  /** A grant of some columns does not cover `ctid`. */
  canSplitStorage(table: Table, size: Size): bool {
    return !table.facts.getFlag("some_columns_only") && size.facts.getFlag("pageRanges") && size.facts.getFlag("heap");
  }

  splitStorage(_inquiry: Inquiry, _relation: Relation, size: Size, count: i32): Split | null {
    return splitByPages(size, count);
  }

  /** JSON's form of a date or a timestamp does not depend on `DateStyle`. */
  keyAsText(expression: string, _key: Column): string {
    return `to_json(${expression}) #>> '{}'`;
  }

  keyLiteral(text: string, key: Column): string {
    const needsZone = key.type.id == TypeId.TimestampTz && !text.includes("T") && !text.includes("infinity");
    return super.keyLiteral(needsZone ? text + "+00" : text, key);
  }

  /**
   * The lock comes first, in a statement of its own: a snapshot from before a TRUNCATE would see no
   * rows. A SELECT takes it, as LOCK TABLE needs more privileges and cannot follow a query.
   */
  snapshot(relations: Relation[], settings: Settings): SnapshotScript | null {
    const locks = relations.map<string>((relation) => `${relation.select().selecting(["1"])} LIMIT 0`);
    const setup = begin("READ COMMITTED", settings).concat([
      "SET LOCAL idle_in_transaction_session_timeout = 0",
      locks.join("; "),
    ]);
    return new SnapshotScript(setup, "SELECT pg_catalog.pg_export_snapshot()");
  }

  /** Two arrays can be compared only if their types are the same, and the NULL strips any domain. */
  typeGuard(relation: Relation, columns: Column[]): string {
    const checks: string[] = [];
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const value = column.type.id == TypeId.List ? `${column.reference}[1]` : column.reference;
      if (column.guardType != "") checks.push(`ARRAY[${value}, NULL] = NULL::${column.guardType}[]`);
    }
    return checks.length == 0 ? "" : relation.select().selecting(checks).where("false").toString();
  }

  beginScan(settings: Settings, snapshotId: string): string[] {
    const statements = begin("REPEATABLE READ", settings);
    if (snapshotId != "") {
      statements.push(`SET TRANSACTION SNAPSHOT ${this.quoteText(snapshotId)}`);
      // Behind a TRUNCATE that itself waits for the snapshot's holder, the wait would never end.
      statements.push("SET LOCAL lock_timeout = '5s'");
    }
    // These fix the text of the types that are read as text.
    statements.push("SET LOCAL DateStyle = ISO");
    statements.push("SET LOCAL extra_float_digits = 3");
    statements.push("SET LOCAL idle_in_transaction_session_timeout = 0");
    return [statements.join("; ")];
  }

  newWriter(inquiry: Inquiry, _fields: DataField[]): Writer | null {
    return new PostgresqlWriter(inquiry, this);
  }

  scanStatement(sql: string, _wires: string[], _host: Host): string {
    return `COPY (${sql}) TO STDOUT (FORMAT binary)`;
  }
}
