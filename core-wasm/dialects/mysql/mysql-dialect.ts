import { Findings } from "../../doctor/findings";
import { Cause } from "../../errors/cause";
import { Pattern, ANY_CHARACTER } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { Options } from "../../options/options";
import { readServerUrl } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { Inquiry } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { SortKey } from "../../pushdown/ordering";
import { Size } from "../../splitting/size";
import { Bounds } from "../../splitting/split";
import { allOf, Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { TypeId } from "../../types/data-type";
import { toHex } from "../../values/bytes";
import { replaced } from "../../values/characters";
import { DataField } from "../../writing/order";
import { Dialect } from "../dialect";
import { Writer } from "../writer";
import { probedBounds } from "./mysql-bounds";
import * as catalog from "./mysql-catalog";
import { examineMysql } from "./mysql-checkup";
import * as connection from "./mysql-connection";
import { classifyMysql, classifyMysqlWrite } from "./mysql-errors";
import { fetchMysqlComputed, LONGEST_TIME, SORT_BYTES } from "./mysql-types";
import { MysqlWriter } from "./mysql-writer";

const DEFAULT_PORT = 3306;
/** The server gives up on a slow consumer after this long, and its default is a minute. */
const WRITE_TIMEOUT_SECONDS = 86400;

function begin(settings: Settings): string[] {
  const variables = `net_write_timeout = ${WRITE_TIMEOUT_SECONDS}, max_sort_length = ${SORT_BYTES}, sql_select_limit = DEFAULT`;
  return [`SET ${variables}${connection.timeoutSettings(settings)}`, "START TRANSACTION READ ONLY"];
}

/** MariaDB and MySQL. */
export class MysqlDialect extends Dialect {
  constructor() {
    super();
    this.name = "MariaDB or MySQL";
    this.urlForm = "mariadb://user:password@host:3306/database";
    this.syntax.mysqlStrings = true;
    this.syntax.backtickNames = true;
    this.properties = connection.MYSQL_PROPERTIES;
    // Well within max_allowed_packet, whose smallest default is 4 MiB.
    this.longestCondition = 3000000;
  }

  readUrl(scheme: string, rest: string, _host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    readServerUrl(scheme, rest, DEFAULT_PORT, endpoint);
    return endpoint;
  }

  applyKineticaOptions(endpoint: Endpoint, options: Options): void {
    super.applyKineticaOptions(endpoint, options);
    if (!options.has("database.timeout_ms") || endpoint.property("connectTimeout") != "") return;
    endpoint.properties.set("connectTimeout", options.text("database.timeout_ms"));
  }

  checkEndpoint(endpoint: Endpoint, _host: Host): void {
    connection.checkMysqlEndpoint(endpoint);
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    return settings.host.isSpark ? connection.mysqlJdbc(endpoint, settings) : connection.mysqlNative(endpoint);
  }

  examine(inquiry: Inquiry, findings: Findings): void {
    examineMysql(inquiry, findings);
  }

  /** A query can leave variables and locks in the session, and no statement clears them. */
  resetConnection(_settings: Settings): string[] | null {
    return null;
  }

  classify(cause: Cause): string {
    return classifyMysql(cause);
  }

  classifyWrite(cause: Cause): string {
    return classifyMysqlWrite(cause);
  }

  newWriter(inquiry: Inquiry, _fields: DataField[]): Writer | null {
    return MysqlWriter.open(inquiry);
  }

  quoteName(name: string): string {
    return "`" + replaced(name, "`", "``") + "`";
  }

  /** In hexadecimal, text means the same in every `sql_mode`. */
  quoteText(text: string): string {
    const needsHex = text == "" || text.includes("\\") || text.includes("\0");
    return needsHex ? `_utf8mb4 x'${toHex(String.UTF8.encode(text))}'` : super.quoteText(text);
  }

  selectFromQuery(query: string, names: string[]): Select {
    return super.selectFromQuery(this.keepingOrder(query), names);
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return catalog.findMysqlTable(inquiry, endpoint, name, id);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return catalog.describeMysqlQuery(inquiry, relation.endpoint, query);
  }

  identitySql(): string {
    return catalog.IDENTITY_SQL;
  }

  checksSql(reference: string, _name: string): string {
    return `SHOW CREATE TABLE ${reference}`;
  }

  tableNamesSql(): string {
    return catalog.TABLE_NAMES_SQL;
  }

  viewDefinitionsSql(names: string[]): string {
    return catalog.viewDefinitionsSql(this.quoteTexts(names));
  }

  beginQuestion(settings: Settings): string[] {
    return begin(settings);
  }

  endQuestion(): string[] {
    return ["ROLLBACK"];
  }

  literal(value: Value, column: Column): string {
    const type = column.type;
    if (type.id == TypeId.Text) return this.quoteText(value.text);
    if (type.id == TypeId.Duration && abs(value.low) > LONGEST_TIME) return "";
    if (!type.isFloat) return super.literal(value, column);
    // Without an exponent it would be a decimal.
    const digits = value.float.toString();
    return isFinite(value.float) ? digits + (digits.includes("e") ? "" : "e0") : "";
  }

  /** IS NULL would also find the zero dates of a NOT NULL column. */
  nullTest(expression: string, negated: bool): string {
    return negated ? `${expression} IS NOT NULL` : `${expression} <=> NULL`;
  }

  /** Over bytes, `_` would match a part of a character. */
  patternTest(expression: string, pattern: Pattern): string {
    if (pattern.items.includes(ANY_CHARACTER)) return "";
    return `${expression} LIKE ${this.quoteText(pattern.toLike())} ESCAPE '!'`;
  }

  aggregate(name: string, distinct: string, argument: string, column: Column): string {
    // The server turns a sum of doubles that overflows into another number, and says nothing.
    if ((name == "sum" || name == "avg") && column.type.id == TypeId.Float64) return "";
    if (name != "avg") return `${name}(${distinct}${argument})`;
    return `(sum(${distinct}${argument}) * 1e0 / count(${distinct}${argument}))`;
  }

  fetchComputed(column: Column, _relation: Relation, _host: Host): void {
    fetchMysqlComputed(column);
  }

  protected placeNulls(order: string, key: SortKey): string {
    return key.nullsFirst != key.descending ? order : super.placeNulls(order, key);
  }

  measure(inquiry: Inquiry, relation: Relation, rows: Select): Size | null {
    return catalog.measureMysql(inquiry, relation, rows);
  }

  thinOut(rows: Select, fraction: f64, _relation: Relation, _size: Size, _count: i32): void {
    rows.where(`RAND() < ${fraction}`);
  }

  findBounds(inquiry: Inquiry, relation: Relation, rows: Select, key: Column, size: Size, count: i32): Bounds | null {
    if (key.indexed && key.type.isInteger && allOf(rows.conditions) == "") {
      const asked = inquiry.questions.length;
      const bounds = probedBounds(inquiry, relation, key, size, count);
      if (bounds || inquiry.questions.length > asked) return bounds;
    }
    return super.findBounds(inquiry, relation, rows, key, size, count);
  }

  keyAsText(expression: string, _key: Column): string {
    return `CAST(${expression} AS CHAR)`;
  }

  /** A zero date has no literal in a strict `sql_mode`. */
  usableAsBound(key: Column): string {
    const name = key.reference;
    return key.type.isCalendar ? `(${name} <=> NULL OR TO_DAYS(${name}) > 366)` : super.usableAsBound(key);
  }

  beginScan(settings: Settings, _snapshotId: string): string[] {
    return begin(settings);
  }
}
