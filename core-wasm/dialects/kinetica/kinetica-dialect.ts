import { Findings } from "../../doctor/findings";
import { Cause } from "../../errors/cause";
import { OPTION_UNSUPPORTED } from "../../errors/codes";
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
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { DataField } from "../../writing/order";
import { Dialect, QUERY_ALIAS } from "../dialect";
import { findGenericBounds } from "../generic/generic-bounds";
import { Writer } from "../writer";
import { findKineticaTable, TABLES_SQL } from "./kinetica-catalog";
import { examineKinetica } from "./kinetica-checkup";
import { checkKineticaTls, kineticaConnection } from "./kinetica-connection";
import { classifyKinetica, classifyKineticaWrite } from "./kinetica-errors";
import { kineticaLiteral, kineticaPatternTest, momentLiteral } from "./kinetica-pushdown";
import { describeKineticaQuery } from "./kinetica-query";
import { hashedColumn, splitByHash } from "./kinetica-split";
import { readKineticaUrl } from "./kinetica-url";
import { KineticaWriter } from "./kinetica-writer";

/** Kinetica 7.2, over HTTP. It is written from the vendor's documentation and clients, and has not met a server. */
export class KineticaDialect extends Dialect {
  constructor() {
    super();
    this.name = "Kinetica";
    this.urlForm = "kinetica://user@host:9191";
    this.properties = ["ssl"];
    this.wireFormat = "kinetica-pages";
    this.retriesRequests = true;
    // An offset needs a limit, and the largest that the server takes is not documented.
    this.canOffset = false;
    this.longestList = 1000;
    this.longestCondition = 100000;
  }

  readUrl(scheme: string, rest: string, _host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    readKineticaUrl(scheme, rest, endpoint);
    return endpoint;
  }

  applyKineticaOptions(endpoint: Endpoint, options: Options): void {
    checkKineticaTls(endpoint, options);
  }

  checkOptions(options: Options): void {
    const level = options.text("isolationLevel");
    if (options.has("shards")) {
      fail(OPTION_UNSUPPORTED, "Kinetica spreads a table itself. Give its head node as url, and leave shards out.");
    } else if (options.has("sessionInitStatement")) {
      fail(OPTION_UNSUPPORTED, "Kinetica keeps no session between statements. Leave sessionInitStatement out.");
    } else if (level != "none" && level != "read_uncommitted") {
      fail(
        OPTION_UNSUPPORTED,
        `isolationLevel is ${level.toUpperCase()}, and Kinetica has no transactions. Give NONE.`,
      );
    }
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    return kineticaConnection(endpoint, settings);
  }

  resetConnection(_settings: Settings): string[] | null {
    return null;
  }

  classify(cause: Cause): string {
    return classifyKinetica(cause);
  }

  classifyWrite(cause: Cause): string {
    return classifyKineticaWrite(cause, super.classifyWrite(cause));
  }

  examine(inquiry: Inquiry, findings: Findings): void {
    examineKinetica(inquiry, findings);
  }

  newWriter(inquiry: Inquiry, _fields: DataField[]): Writer | null {
    return new KineticaWriter(inquiry, this);
  }

  selectFromQuery(query: string, _names: string[]): Select {
    const select = new Select();
    select.from = `(${query}) ${QUERY_ALIAS}`;
    return select;
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return findKineticaTable(inquiry, endpoint, name, id);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return describeKineticaQuery(inquiry, relation, query);
  }

  pingSql(): string {
    return "SELECT 1";
  }

  tableNamesSql(): string {
    return `${TABLES_SQL} LIMIT 5000`;
  }

  literal(value: Value, column: Column): string {
    return kineticaLiteral(value, column, this);
  }

  widerPatternTest(column: Column, pattern: Pattern): string {
    return kineticaPatternTest(column, pattern, this);
  }

  /** What the others give for no rows, and when a sum overflows, is not documented. */
  aggregate(name: string, distinct: string, argument: string, _column: Column): string {
    return name == "count" ? `COUNT(${distinct}${argument})` : "";
  }

  fetchComputed(column: Column, _relation: Relation, _host: Host): void {
    column.wire = "any";
  }

  protected placeNulls(order: string, key: SortKey): string {
    return `${order} NULLS ${key.nullsFirst ? "FIRST" : "LAST"}`;
  }

  /** The pages of a result end at that many rows too. */
  limitClause(limit: i64, _offset: i64): string {
    return `LIMIT ${min<i64>(limit, i32.MAX_VALUE)}`;
  }

  measure(inquiry: Inquiry, relation: Relation, _rows: Select): Size | null {
    const storage = relation.storage;
    const sql = storage ? `SELECT COUNT(*) AS "row_count" FROM ${storage.reference}` : "";
    const rows = storage ? inquiry.ask(relation.endpoint, new Question("size", sql)) : Json.list();
    if (!rows) return null;
    const size = storage ? Size.ofRows(rows.at(0).getNumber("row_count")) : new Size();
    size.notes.push("A partition is read in pages, and fails if its number of rows changes between them.");
    return size;
  }

  canSplitStorage(table: Table, _size: Size): bool {
    return hashedColumn(table) !== null;
  }

  splitStorage(_inquiry: Inquiry, relation: Relation, _size: Size, count: i32): Split | null {
    return splitByHash(hashedColumn(relation.storage!)!, count);
  }

  findBounds(inquiry: Inquiry, relation: Relation, rows: Select, key: Column, _size: Size, count: i32): Bounds | null {
    return findGenericBounds(inquiry, relation, rows, key, count);
  }

  keyLiteral(text: string, key: Column): string {
    return key.type.isCalendar ? momentLiteral(text, key.type, this) : super.keyLiteral(text, key);
  }
}
