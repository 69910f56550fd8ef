import { Findings } from "../../doctor/findings";
import { Cause } from "../../errors/cause";
import { URL_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { percentDecode, readParameters } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { SortKey } from "../../pushdown/ordering";
import { Size } from "../../splitting/size";
import { Split } from "../../splitting/split";
import { ScannedSql } from "../../sql/scanner";
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { TypeId } from "../../types/data-type";
import { isUtf8, toHex } from "../../values/bytes";
import { replaced } from "../../values/characters";
import { DataField } from "../../writing/order";
import { Dialect, LONGEST_BOUND, positionalName } from "../dialect";
import { Writer } from "../writer";
import * as catalog from "./sqlite-catalog";
import { classifySqlite, classifySqliteWrite } from "./sqlite-errors";
import * as pushdown from "./sqlite-pushdown";
import { measureSqlite, rowidName, splitByRowid } from "./sqlite-split";
import { SqliteWriter } from "./sqlite-writer";

const DEFAULT_BUSY_MILLISECONDS = 5000;
/** Spark's tasks take turns to write, and wait for those that read the same file. */
const SPARK_BUSY_MILLISECONDS = 600000;
/** SQLITE_OPEN_READONLY, which also keeps a mistyped path from becoming a new, empty database. */
const OPEN_READ_ONLY = "1";
/** SQLITE_OPEN_READWRITE and SQLITE_OPEN_CREATE. */
const OPEN_OR_CREATE = "6";
const RANDOM_RANGE: f64 = 1073741824;

export class SqliteDialect extends Dialect {
  constructor() {
    super();
    this.name = "SQLite";
    this.urlForm = "sqlite:path/to/file.db";
    this.syntax.backtickNames = true;
    this.syntax.bracketNames = true;
    this.properties = ["busy_timeout"];
    this.typesVaryByRow = true;
    this.hasTimeout = false;
  }

  readUrl(_scheme: string, rest: string, _host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    const question = rest.includes("=") ? rest.lastIndexOf("?") : -1;
    let path = question < 0 ? rest : rest.substring(0, question);
    if (path.startsWith("file:")) path = percentDecode(path.substring(5));
    if (path.startsWith("//")) path = path.substring(2);
    if (path == "" || path == ":memory:") fail(URL_INVALID, `the URL names no file. The form is ${this.urlForm}.`);
    if (path.includes(",sqlite:"))
      fail(URL_INVALID, "the URL is followed by another. In shards, separate them with a space.");
    endpoint.database = path;
    endpoint.name = `sqlite:${path}${question < 0 ? "" : readParameters(rest.substring(question + 1), endpoint)}`;
    return endpoint;
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    const given = endpoint.property("busy_timeout");
    const usual = settings.host.isSpark ? SPARK_BUSY_MILLISECONDS : DEFAULT_BUSY_MILLISECONDS;
    const busyMilliseconds = given == "" ? usual : I32.parseInt(given);
    const connection = Json.object().setText("driver", "sqlite");
    // A task attaches the file only when it has all its rows. SqliteWriter says why.
    const path = settings.isTask ? ":memory:" : endpoint.database;
    if (!settings.host.isSpark) {
      connection.setFlag("writes", settings.writes).setText("missing", settings.missingFile);
      return connection.setText("path", path).setInteger("busyMilliseconds", busyMilliseconds);
    }
    const properties = endpoint.propertiesJson();
    properties
      .setText("busy_timeout", busyMilliseconds.toString())
      .setText("open_mode", settings.writes ? OPEN_OR_CREATE : OPEN_READ_ONLY);
    return connection.setText("url", `jdbc:sqlite:${path}`).set("properties", properties);
  }

  /** Committed rows may so far be only in the write-ahead log, or in the journal after a crash. */
  get fileSuffixes(): string[] {
    return ["", "-wal", "-shm", "-journal"];
  }

  examine(inquiry: Inquiry, findings: Findings): void {
    const sql = "SELECT sqlite_version() AS version, count(*) FROM sqlite_master";
    const rows = inquiry.ask(inquiry.endpoint, new Question("checkup", sql));
    if (rows) findings.ok("version", `SQLite ${rows.at(0).getText("version")}, which has no users and no network`);
  }

  /** Opening a file costs little, and one that is kept open may since have been replaced. */
  resetConnection(_settings: Settings): string[] | null {
    return null;
  }

  classify(cause: Cause): string {
    return classifySqlite(cause);
  }

  classifyWrite(cause: Cause): string {
    return classifySqliteWrite(cause);
  }

  newWriter(inquiry: Inquiry, _fields: DataField[]): Writer | null {
    return SqliteWriter.open(inquiry);
  }

  /** SQLite takes a name in double quotes for a string when no such column exists. */
  quoteName(name: string): string {
    return "`" + replaced(name, "`", "``") + "`";
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return catalog.findSqliteTable(inquiry, endpoint, name, id);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return catalog.describeSqliteQuery(inquiry, relation.endpoint, query);
  }

  identitySql(): string {
    return "SELECT file AS identity FROM pragma_database_list WHERE name = 'main'";
  }

  checksSql(_reference: string, name: string): string {
    return `SELECT sql FROM sqlite_master WHERE name = ${this.quoteText(name)}`;
  }

  tableNamesSql(): string {
    return catalog.TABLE_NAMES_SQL;
  }

  viewDefinitionsSql(names: string[]): string {
    return catalog.viewDefinitionsSql(this.quoteTexts(names));
  }

  /** SQLite keeps the whole CREATE VIEW statement. */
  viewQuery(definition: string): string {
    const sql = ScannedSql.scan(definition, this.syntax);
    return sql.between(sql.find("as") + 1, sql.length - 1);
  }

  literal(value: Value, column: Column): string {
    if (column.type.isFloat) return pushdown.exactDouble(value.float);
    const hasZero = column.type.id == TypeId.Text && value.text.includes("\0");
    return hasZero ? `CAST(x'${toHex(value.bytes)}' AS TEXT)` : super.literal(value, column);
  }

  bracket(value: Value, column: Column): string {
    return pushdown.sqliteBracket(value, column);
  }

  /** Text and a blob of the same bytes are read alike. */
  addOwnLiterals(value: Value, _column: Column, literals: string[]): bool {
    const blob = `x'${toHex(value.bytes)}'`;
    const isPlain = isUtf8(value.start, value.bytes.byteLength) && !value.text.includes("\0");
    literals.push(isPlain ? this.quoteText(value.text) : `CAST(${blob} AS TEXT)`);
    literals.push(blob);
    return true;
  }

  patternTest(expression: string, pattern: Pattern): string {
    return pushdown.sqlitePatternTest(expression, pattern);
  }

  aggregate(name: string, distinct: string, argument: string, column: Column): string {
    return pushdown.sqliteAggregate(name, distinct, argument, column);
  }

  fetchComputed(column: Column, _relation: Relation, _host: Host): void {
    column.wire = column.type.isBytes ? "any-text" : "any";
    column.takesLooseText = column.type.isFloat;
  }

  protected placeNulls(order: string, key: SortKey): string {
    return `${order} NULLS ${key.nullsFirst ? "FIRST" : "LAST"}`;
  }

  measure(inquiry: Inquiry, relation: Relation, _rows: Select): Size | null {
    return measureSqlite(inquiry, relation);
  }

  thinOut(rows: Select, fraction: f64, _relation: Relation, _size: Size, _count: i32): void {
    rows.where(`(random() & ${<i64>RANDOM_RANGE - 1}) < ${<i64>Math.ceil(fraction * RANDOM_RANGE)}`);
  }

  canSplitStorage(table: Table, _size: Size): bool {
    return rowidName(table) != "";
  }

  splitStorage(inquiry: Inquiry, relation: Relation, size: Size, count: i32): Split | null {
    return splitByRowid(inquiry, relation, size, count);
  }

  /** A value of another storage class would not turn back into itself, and so not keep its place. */
  usableAsBound(key: Column): string {
    const name = key.reference;
    if (key.type.isNumber)
      return `(${name} IS NULL OR (typeof(${name}) IN ('integer', 'real') AND ${name} BETWEEN -1e308 AND 1e308))`;
    return `(${name} IS NULL OR (typeof(${name}) = 'text' AND length(${name}) <= ${LONGEST_BOUND} AND NOT instr(${name}, char(0))))`;
  }

  keyAsText(expression: string, key: Column): string {
    return key.type.isNumber ? `nullif(quote(${expression}), 'NULL')` : expression;
  }

  /** Node's driver cuts text at a zero character, so such text is fetched as bytes. */
  scanStatement(sql: string, wires: string[], host: Host): string {
    if (host.kind != "node" || !wires.some((wire) => wire != "any")) return sql;
    const names = wires.map<string>((_wire, index) => positionalName(index));
    const items: string[] = [];
    for (let i = 0; i < wires.length; i++) {
      const name = names[i];
      items.push(wires[i] == "any" ? name : `iif(instr(${name}, char(0)), CAST(${name} AS BLOB), ${name})`);
    }
    return `WITH shardwise_rows(${names.join(", ")}) AS (${sql}) SELECT ${items.join(", ")} FROM shardwise_rows`;
  }
}
