import { Cause, standardCode } from "../../errors/cause";
import * as codes from "../../errors/codes";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { Settings } from "../../options/settings";
import { Inquiry } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { NO_LIMIT } from "../../pushdown/ordering";
import { Size } from "../../splitting/size";
import { Bounds } from "../../splitting/split";
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { lowerCase } from "../../values/characters";
import { DataField } from "../../writing/order";
import { Dialect, momentText, QUERY_ALIAS } from "../dialect";
import { Writer } from "../writer";
import { findGenericBounds } from "./generic-bounds";
import { describeGenericQuery, findGenericTable } from "./generic-catalog";
import { fetchRows, jdbcConnection, odbcConnection, readOpaqueUrl } from "./generic-connection";
import { fetchThroughOdbc, jdbcWire, momentEscape } from "./generic-types";
import { GenericWriter } from "./generic-writer";
import { openOdbcWriter } from "./odbc-writers";

/** Derby's decimals are the narrowest. */
const MOST_DECIMAL_DIGITS = 31;

/** Many drivers have no state for this. */
function saysTableIsMissing(message: string): bool {
  const lower = lowerCase(message);
  return lower.includes("no such table") || lower.includes("table or view does not exist");
}

/** Any other database, through ODBC or JDBC, in the SQL that all of them share. */
export class GenericDialect extends Dialect {
  constructor() {
    super();
    this.name = "a generic database";
    this.urlForm = "odbc:CONNECTION-STRING";
    this.usesOdbc = true;
    this.syntax.backtickNames = true;
    this.takesAnyPrefix = true;
    // Oracle's limit on a list, and what Derby can compile.
    this.longestList = 1000;
    this.longestCondition = 30000;
  }

  readUrl(scheme: string, rest: string, _host: Host): Endpoint {
    const endpoint = new Endpoint(this);
    readOpaqueUrl(scheme, rest, endpoint);
    return endpoint;
  }

  connection(endpoint: Endpoint, settings: Settings): Json {
    return settings.host.isSpark ? jdbcConnection(endpoint, settings) : odbcConnection(endpoint, settings);
  }

  classify(cause: Cause): string {
    const state = cause.state;
    if (state == "IM002" || (state == "01000" && cause.whileConnecting)) return codes.DRIVER_MISSING;
    if (state == "3D000" || state == "XJ004") return codes.DATABASE_NOT_FOUND;
    if (cause.whileConnecting && cause.message.includes("password")) return codes.LOGIN_FAILED;
    if (["42P01", "42X05", "42Y07", "S0002"].includes(state)) return codes.TABLE_NOT_FOUND;
    if (state == "42703" || state == "42X04") return codes.COLUMN_NOT_FOUND;
    if (["57014", "HY008", "HYT00", "XCL52"].includes(state)) return codes.QUERY_CANCELLED;
    return state.startsWith("57P") ? codes.CONNECTION_LOST : standardCode(cause);
  }

  classifyWrite(cause: Cause): string {
    if (["42501", "42500", "42502", "42507"].includes(cause.state) || cause.message.includes("command denied")) {
      return codes.PERMISSION_DENIED;
    }
    if (cause.state == "42Y55" || saysTableIsMissing(cause.message)) return codes.TABLE_NOT_FOUND;
    return cause.state == "X0Y25" || cause.state == "X0Y23" ? codes.TABLE_IN_USE : super.classifyWrite(cause);
  }

  newWriter(inquiry: Inquiry, fields: DataField[]): Writer | null {
    if (inquiry.settings.host.isSpark) return GenericWriter.openInSpark(inquiry, fields);
    return openOdbcWriter(inquiry, fields);
  }

  selectFromQuery(query: string, _names: string[]): Select {
    const select = new Select();
    select.from = `(${this.keepingOrder(query)}) ${QUERY_ALIAS}`;
    return select;
  }

  findTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
    return findGenericTable(inquiry, endpoint, name, id);
  }

  describeQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
    return describeGenericQuery(inquiry, relation, query);
  }

  canLimit(relation: Relation): bool {
    return relation.habits.getFlag("canLimit");
  }

  /** In blocks, Node's package silently loses rows from MariaDB's driver. Only PostgreSQL's is known to be safe. */
  blockRows(relation: Relation, settings: Settings): i32 {
    return relation.habits.getFlag("isPostgresql") ? fetchRows(settings) : 1;
  }

  literal(value: Value, column: Column): string {
    const type = column.type;
    if (type.isCalendar) return momentText(value, type) == "" ? "" : this.keyLiteral(momentText(value, type), column);
    const literal = super.literal(value, column);
    if (type.isNumber) return literal.length <= MOST_DECIMAL_DIGITS ? literal : "";
    // A backslash is an escape in some databases, and the empty string is NULL in one.
    return literal.includes("\\") || literal == "''" ? "" : literal;
  }

  aggregate(name: string, distinct: string, argument: string, _column: Column): string {
    // Some databases sum integers in their own width, and average them as integers.
    if (name == "sum") return `SUM(${distinct}CAST(${argument} AS DECIMAL(${MOST_DECIMAL_DIGITS},0)))`;
    return name == "avg" ? "" : `${name.toUpperCase()}(${distinct}${argument})`;
  }

  fetchComputed(column: Column, relation: Relation, _host: Host): void {
    if (relation.endpoint.name.startsWith("odbc:"))
      fetchThroughOdbc(column, 0, false, relation.habits.getText("textCast"));
    else column.wire = column.type.isNumber ? "decimal" : jdbcWire(column.type);
  }

  limitClause(limit: i64, offset: i64): string {
    return `OFFSET ${offset} ROWS${limit == NO_LIMIT ? "" : ` FETCH FIRST ${limit} ROWS ONLY`}`;
  }

  measure(_inquiry: Inquiry, _relation: Relation, _rows: Select): Size | null {
    return new Size();
  }

  findBounds(inquiry: Inquiry, relation: Relation, rows: Select, key: Column, _size: Size, count: i32): Bounds | null {
    return findGenericBounds(inquiry, relation, rows, key, count);
  }

  keyLiteral(text: string, key: Column): string {
    return key.type.isCalendar ? momentEscape(this.quoteText(text), key.type) : super.keyLiteral(text, key);
  }
}
