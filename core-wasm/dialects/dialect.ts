import { Findings } from "../doctor/findings";
import { Cause, standardWriteCode } from "../errors/cause";
import * as codes from "../errors/codes";
import { fail } from "../errors/failure";
import { Pattern } from "../filters/pattern";
import { Value } from "../filters/value";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Host } from "../options/host";
import { refuseStores } from "../options/kinetica-vocabulary";
import { optionKey } from "../options/option-table";
import { Options } from "../options/options";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { Relation, Table } from "../planning/relation";
import { NO_LIMIT, Ordering, SortKey } from "../pushdown/ordering";
import { sampleBounds } from "../splitting/sample";
import { Size } from "../splitting/size";
import { Bounds, Split } from "../splitting/split";
import { ScannedSql, Syntax } from "../sql/scanner";
import { Select } from "../sql/select";
import { TableName } from "../sql/table-name";
import { Column } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { toHex } from "../values/bytes";
import {
  floorDivide,
  formatDate,
  formatTime,
  formatTimestamp,
  isOrdinaryDay,
  MICROS_PER_DAY,
} from "../values/calendar";
import { replaced } from "../values/characters";
import { isNumberText } from "../values/decimal";
import { DataField } from "../writing/order";
import { Coordinator } from "./coordinator";
import { Writer } from "./writer";

/** The name under which a user's query is wrapped. Its columns are `c1`, `c2` and so on. */
export const QUERY_ALIAS = "shardwise_query";
/** A longer text is left out of a sample, to keep the answer and the statements small. */
export const LONGEST_BOUND = 200;

export function positionalName(index: i32): string {
  return `c${index + 1}`;
}

/** The ISO text of a date, a time or a timestamp. "" for a year that databases write differently. */
export function momentText(value: Value, type: DataType): string {
  if (type.id == TypeId.Time || type.id == TypeId.Duration)
    return (value.low < 0 ? "-" : "") + formatTime(abs(value.low));
  const days = type.id == TypeId.Date ? value.low : floorDivide(value.low, MICROS_PER_DAY);
  if (!type.isCalendar || !value.fitsInteger || !isOrdinaryDay(days)) return "";
  return type.id == TypeId.Date ? formatDate(days) : formatTimestamp(value.low);
}

/** The statements that hold a snapshot open, the last of which returns its id. */
export class SnapshotScript {
  constructor(
    readonly setup: string[],
    readonly sql: string,
  ) {}
}

/**
 * All that differs between databases. The defaults are standard SQL, and a method that asks the
 * database something gives null while it waits for the answer.
 */
export abstract class Dialect {
  name: string = "";
  /** Whether hosts other than Spark reach it through ODBC. */
  usesOdbc: bool = false;
  /** An example for error messages. */
  urlForm: string = "";
  readonly syntax: Syntax = new Syntax();
  /** The connection properties that every host understands, or that the bundled JDBC driver has. */
  properties: string[] = [];
  /** How rows arrive: "postgres-copy", "kinetica-pages" or "tagged-rows". */
  wireFormat: string = "tagged-rows";
  /** Whether a column can hold values of any type. */
  typesVaryByRow: bool = false;
  hasTimeout: bool = true;
  canOffset: bool = true;
  /** Whether each request is a connection of its own, which is then what `database.retry_count` is about. */
  retriesRequests: bool = false;
  /** Whether `nodes` are ways into one database, and not copies of it. Each then takes writes, and has the same row ids. */
  nodesShareStorage: bool = false;
  /** Whether `prepareQuery` goes before every statement as it is, since too little is known to make it a part of the query. */
  takesAnyPrefix: bool = false;
  /** The most values in an IN list, and the most characters in a WHERE clause. */
  longestList: i32 = i32.MAX_VALUE;
  longestCondition: i32 = 16000000;
  /** Null unless a database of this kind can hold the map of a table whose rows are on other servers. */
  coordinator: Coordinator | null = null;

  // Connecting

  abstract readUrl(scheme: string, rest: string, host: Host): Endpoint;
  /** What a host needs to connect, secrets included. */
  abstract connection(endpoint: Endpoint, settings: Settings): Json;
  /** The error code for what a driver reported. */
  abstract classify(cause: Cause): string;

  /** For a database in a file: what follows that file's real path in the names of all files that hold it. */
  get fileSuffixes(): string[] {
    return [];
  }

  knowsProperty(name: string): bool {
    const key = optionKey(name);
    for (let i = 0; i < this.properties.length; i++) {
      if (optionKey(this.properties[i]) == key) return true;
    }
    return false;
  }

  /** Refuses properties that are invalid, before anything connects. */
  checkEndpoint(_endpoint: Endpoint, _host: Host): void {}

  /** Honours or refuses `ssl.*`, and sets `database.timeout_ms` where the driver has such a thing. */
  applyKineticaOptions(_endpoint: Endpoint, options: Options): void {
    const advice = "Set up TLS with the driver's own properties.";
    refuseStores(options, this.name, advice);
    if (!options.flag("ssl.bypass_cert_check")) return;
    fail(codes.OPTION_UNSUPPORTED, `ssl.bypass_cert_check cannot be honoured on ${this.name}. ${advice}`);
  }

  /** The like for options that the database cannot honour. */
  checkOptions(_options: Options): void {}

  /** What makes a used connection fit for the pool. Null if nothing could undo what such work leaves in it. */
  resetConnection(settings: Settings): string[] | null {
    if (settings.writes || settings.options.has("sessionInitStatement")) return null;
    return [];
  }

  /** Whether the database turned down one statement, and is otherwise in order. */
  isRefusal(cause: Cause): bool {
    const refusals = [codes.QUERY_INVALID, codes.QUERY_FAILED, codes.PERMISSION_DENIED, codes.TABLE_NOT_FOUND];
    return refusals.includes(this.classify(cause));
  }

  /** Adds what `doctor` finds about the version, the privileges and TLS, once the login has worked. */
  examine(_inquiry: Inquiry, findings: Findings): void {
    findings.ok("version", "its driver is all that is known of it, so its privileges and TLS are not checked");
  }

  // Writing SQL

  quoteName(name: string): string {
    return `"${replaced(name, '"', '""')}"`;
  }

  quoteText(text: string): string {
    return `'${replaced(text, "'", "''")}'`;
  }

  quoteTexts(texts: string[]): string {
    const literals: string[] = [];
    for (let i = 0; i < texts.length; i++) literals.push(this.quoteText(texts[i]));
    return literals.join(", ");
  }

  /** Its columns take `names` by position, so unnamed and repeated ones can be picked too. */
  selectFromQuery(query: string, names: string[]): Select {
    const select = new Select();
    select.prefix = `WITH ${QUERY_ALIAS}(${names.join(", ")}) AS (${query}) `;
    select.from = QUERY_ALIAS;
    return select;
  }

  /** Some databases drop, or refuse, the ORDER BY of a subquery that has no limit. */
  protected keepingOrder(query: string): string {
    const sql = ScannedSql.scan(query, this.syntax);
    const isLimited =
      sql.find("limit") >= 0 || sql.find("fetch") >= 0 || sql.find("offset") >= 0 || sql.find("top") >= 0;
    return sql.find("order") < 0 || isLimited ? query : `${query} ${this.limitClause(i64.MAX_VALUE, 0)}`;
  }

  // The catalog

  /** Also gives null if there is no such table. `id` names the question. */
  abstract findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null;

  /** A shorter way for one of many shards: its table, if that can share the very columns of the table of `model`. */
  findTwin(_inquiry: Inquiry, _endpoint: Endpoint, _name: TableName, _id: string, _model: Relation): Table | null {
    return null;
  }

  abstract describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null;

  // A statement about the catalog is "" where there is no way to ask.

  /** Gives an `identity` that is the same by whatever URL a database is reached. */
  identitySql(): string {
    return "";
  }

  /** Any statement that works wherever the login does. */
  pingSql(): string {
    return this.identitySql();
  }

  /** Gives texts that have the CHECK constraints of a table. `name` is that within `reference`, without quotes. */
  checksSql(_reference: string, _name: string): string {
    return "";
  }

  /** Lists `name`, for suggestions. */
  tableNamesSql(): string {
    return "";
  }

  /** Lists the `definition` of each view that has one of these lower-case names. */
  viewDefinitionsSql(_names: string[]): string {
    return "";
  }

  /** The query within a definition from `viewDefinitionsSql`. */
  viewQuery(definition: string): string {
    return definition;
  }

  /** Lists each `name` whose result depends on its arguments alone. */
  steadyFunctionsSql(_names: string[]): string {
    return "";
  }

  beginQuestion(_settings: Settings): string[] {
    return [];
  }

  endQuestion(): string[] {
    return [];
  }

  /** Makes a column arrive in a form that the decoder can convert to `type`. */
  fetchForConversion(_column: Column, _type: DataType): void {}

  // Pushdown. A method gives "" for what the database cannot do exactly.

  /** A literal to compare with the column's exact expression. */
  literal(value: Value, column: Column): string {
    const type = column.type;
    if (type.isInteger || type.id == TypeId.Decimal) return value.decimalText(type.scale);
    if (type.id == TypeId.Boolean) return value.low.toString();
    if (type.id == TypeId.Text) return value.text.includes("\0") ? "" : this.quoteText(value.text);
    if (type.id == TypeId.Binary) return `x'${toHex(value.bytes)}'`;
    const text = momentText(value, type);
    return text == "" ? "" : this.quoteText(text);
  }

  /** A literal to compare with the bare column, for a column with `slack`. */
  bracket(value: Value, column: Column): string {
    return this.literal(value, column);
  }

  /** Adds all that the bare column may equal where it is read as `value`. False if there is no telling. */
  addOwnLiterals(value: Value, column: Column, literals: string[]): bool {
    const literal = this.literal(value, column);
    literals.push(literal);
    return literal != "";
  }

  nullTest(expression: string, negated: bool): string {
    return `${expression} IS ${negated ? "NOT " : ""}NULL`;
  }

  patternTest(_expression: string, _pattern: Pattern): string {
    return "";
  }

  /** For a column with no exact expression: a test that holds for at least the values that match. */
  widerPatternTest(_column: Column, _pattern: Pattern): string {
    return "";
  }

  /** `distinct` is "DISTINCT " or "". An average of integers is a double. */
  abstract aggregate(name: string, distinct: string, argument: string, column: Column): string;
  /** Sets how a grouping expression or an aggregate arrives. */
  abstract fetchComputed(column: Column, relation: Relation, host: Host): void;

  sortClause(key: SortKey): string {
    const order = key.expression + (key.descending ? " DESC" : "");
    return key.column.nullable ? this.placeNulls(order, key) : order;
  }

  /** Where NULL sorts by itself differs, so the default leaves nothing to it. */
  protected placeNulls(order: string, key: SortKey): string {
    return `CASE WHEN ${key.expression} IS NULL THEN ${key.nullsFirst ? "0 ELSE 1" : "1 ELSE 0"} END, ${order}`;
  }

  canLimit(_relation: Relation): bool {
    return true;
  }

  /** `limit` may be `NO_LIMIT`. */
  limitClause(limit: i64, offset: i64): string {
    return `LIMIT ${limit == NO_LIMIT ? i64.MAX_VALUE : limit}${offset > 0 ? ` OFFSET ${offset}` : ""}`;
  }

  applyLimit(select: Select, limit: i64, offset: i64): void {
    select.rowLimit = this.limitClause(limit, offset);
  }

  /** May rewrite a sorted and limited SELECT so that an index serves it. */
  speedUpTopRows(_select: Select, _ordering: Ordering, _fetched: Column[]): void {}

  canSample(_relation: Relation): bool {
    return false;
  }

  addSample(_select: Select, _sample: Json): void {}

  // Splitting

  /** `rows` is the relation with the filters that the server applies. */
  abstract measure(inquiry: Inquiry, relation: Relation, rows: Select): Size | null;
  /** Makes `rows` return about `fraction` of its rows, picked at random. */
  thinOut(_rows: Select, _fraction: f64, _relation: Relation, _size: Size, _count: i32): void {}

  /** Whether the table can be divided by where its rows are stored, with no key. */
  canSplitStorage(_table: Table, _size: Size): bool {
    return false;
  }

  splitStorage(_inquiry: Inquiry, _relation: Relation, _size: Size, _count: i32): Split | null {
    return null;
  }

  findBounds(inquiry: Inquiry, relation: Relation, rows: Select, key: Column, size: Size, count: i32): Bounds | null {
    return sampleBounds(inquiry, relation, rows, key, size, count);
  }

  /** A condition for the keys that can serve as bounds, and for NULL. "" if all can. */
  usableAsBound(key: Column): string {
    if (key.type.id != TypeId.Text) return "";
    return `(${key.reference} IS NULL OR length(${this.keyAsText(key.reference, key)}) <= ${LONGEST_BOUND})`;
  }

  /** SQL for the text of a key. `keyLiteral` turns that text into the same key again. */
  keyAsText(expression: string, _key: Column): string {
    return expression;
  }

  keyLiteral(text: string, key: Column): string {
    return key.type.isNumber && isNumberText(text) ? text : this.quoteText(text);
  }

  // Reading

  /** Null if connections cannot share a snapshot. */
  snapshot(_relations: Relation[], _settings: Settings): SnapshotScript | null {
    return null;
  }

  /** A statement that fails if one of the columns has changed its type, or "". */
  typeGuard(_relation: Relation, _columns: Column[]): string {
    return "";
  }

  /** What to run on a connection before its first partition. `snapshotId` may be "". */
  beginScan(_settings: Settings, _snapshotId: string): string[] {
    return [];
  }

  /** How many rows an ODBC driver may fetch at once. */
  blockRows(_relation: Relation, _settings: Settings): i32 {
    return 1;
  }

  /** The statement that sends the rows of `sql` in `wireFormat`. */
  scanStatement(sql: string, _wires: string[], _host: Host): string {
    return sql;
  }

  // Writing

  /** Null while it waits for answers. */
  abstract newWriter(inquiry: Inquiry, fields: DataField[]): Writer | null;

  classifyWrite(cause: Cause): string {
    return standardWriteCode(cause, this.classify(cause));
  }
}
