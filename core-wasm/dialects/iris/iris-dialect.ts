import { Findings } from "../../doctor/findings";
import { Cause } from "../../errors/cause";
import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Pattern } from "../../filters/pattern";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { Options } from "../../options/options";
import { Settings } from "../../options/settings";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { SortKey } from "../../pushdown/ordering";
import { Size } from "../../splitting/size";
import { Bounds, Split } from "../../splitting/split";
import { ScannedSql } from "../../sql/scanner";
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { DataField } from "../../writing/order";
import { Dialect, QUERY_ALIAS } from "../dialect";
import { findGenericBounds } from "../generic/generic-bounds";
import { odbcConnection, readOpaqueUrl } from "../generic/generic-connection";
import { momentEscape } from "../generic/generic-types";
import { Writer } from "../writer";
import { findIrisTable, TABLE_NAMES_SQL } from "./iris-catalog";
import * as connection from "./iris-connection";
import { classifyIris, classifyIrisWrite } from "./iris-errors";
import { irisAggregate, irisLiteral, irisPatternTest } from "./iris-pushdown";
import { describeIrisQuery, withAliases } from "./iris-query";
import { hasRowIds, measureIris, splitByRowIds } from "./iris-row-ids";
import { fetchFromIris, LONGEST_GROUP_KEY } from "./iris-types";
import { IrisWriter } from "./iris-writer";

/** InterSystems IRIS. It is written from the vendor's documentation, and has not been run against a server. */
export class IrisDialect extends Dialect {
  constructor() {
    super();
    this.name = "IRIS";
    this.urlForm = "IRIS://host:1972/namespace";
    this.usesOdbc = true;
    this.syntax.markedWords = true;
    this.properties = connection.IRIS_PROPERTIES;
    this.canOffset = false;
    this.nodesShareStorage = true;
    // No limit is documented. The drivers make a parameter of each literal, and many of those are reported to go wrong.
    this.longestList = 100;
    this.longestCondition = 4000;
  }

  readUrl(scheme: string, rest: string, _host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    if (scheme == "odbc") readOpaqueUrl(scheme, rest, endpoint);
    else connection.readIrisUrl(rest, endpoint);
    return endpoint;
  }

  checkEndpoint(endpoint: Endpoint, _host: Host): void {
    connection.checkIrisEndpoint(endpoint);
  }

  checkOptions(options: Options): void {
    const level = options.text("isolationLevel");
    if (level == "none" || level == "read_uncommitted") return;
    fail(OPTION_INVALID, `isolationLevel is ${level.toUpperCase()}. On IRIS, give READ_UNCOMMITTED or NONE.`);
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    if (settings.host.isSpark) return connection.irisJdbc(endpoint, settings);
    return endpoint.name.startsWith("odbc:")
      ? odbcConnection(endpoint, settings)
      : connection.irisOdbc(endpoint, settings);
  }

  classify(cause: Cause): string {
    return classifyIris(cause);
  }

  classifyWrite(cause: Cause): string {
    return classifyIrisWrite(cause);
  }

  examine(inquiry: Inquiry, findings: Findings): void {
    const rows = inquiry.ask(inquiry.endpoint, new Question("version", this.pingSql()));
    if (!rows) return;
    findings.ok("version", `${rows.at(0).valueAt(0).scalar}. Its privileges are not checked`);
    if (connection.usesTls(inquiry.endpoint))
      findings.ok("TLS", "it is asked for, as the driver's own configuration has it");
    else if (inquiry.endpoint.host != "") findings.judgeTls("", false, "ssl=true");
  }

  newWriter(inquiry: Inquiry, _fields: DataField[]): Writer | null {
    return new IrisWriter(inquiry);
  }

  selectFromQuery(query: string, names: string[]): Select {
    const select = new Select();
    select.from = `(${withAliases(ScannedSql.scan(query, this.syntax), names)}) ${QUERY_ALIAS}`;
    return select;
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return findIrisTable(inquiry, endpoint, name, id);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return describeIrisQuery(inquiry, relation, query);
  }

  pingSql(): string {
    return "SELECT $ZVERSION";
  }

  tableNamesSql(): string {
    return TABLE_NAMES_SQL;
  }

  literal(value: Value, column: Column): string {
    return irisLiteral(value, column, this);
  }

  widerPatternTest(column: Column, pattern: Pattern): string {
    return irisPatternTest(column, pattern, this);
  }

  aggregate(name: string, distinct: string, argument: string, column: Column): string {
    return irisAggregate(name, distinct, argument, column.type);
  }

  fetchComputed(column: Column, _relation: Relation, host: Host): void {
    fetchFromIris(column, LONGEST_GROUP_KEY, host);
  }

  /** NULL is the lowest value, and there is no NULLS FIRST. */
  protected placeNulls(order: string, key: SortKey): string {
    return key.nullsFirst != key.descending ? order : super.placeNulls(order, key);
  }

  applyLimit(select: Select, limit: i64, _offset: i64): void {
    select.top = `TOP ${limit}`;
  }

  measure(inquiry: Inquiry, relation: Relation, _rows: Select): Size | null {
    return measureIris(inquiry, relation);
  }

  canSplitStorage(_table: Table, size: Size): bool {
    return hasRowIds(size);
  }

  splitStorage(_inquiry: Inquiry, _relation: Relation, size: Size, count: i32): Split | null {
    return splitByRowIds(size, count);
  }

  findBounds(inquiry: Inquiry, relation: Relation, rows: Select, key: Column, _size: Size, count: i32): Bounds | null {
    return findGenericBounds(inquiry, relation, rows, key, count);
  }

  keyLiteral(text: string, key: Column): string {
    return key.type.isCalendar ? momentEscape(this.quoteText(text), key.type) : super.keyLiteral(text, key);
  }
}
