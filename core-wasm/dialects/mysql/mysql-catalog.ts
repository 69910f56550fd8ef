import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { Size, UNKNOWN } from "../../splitting/size";
import { Select } from "../../sql/select";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { lowerCase } from "../../values/characters";
import { positionalName } from "../dialect";
import { fromProtocol } from "./mysql-protocol-types";
import { mysqlColumn, MysqlType } from "./mysql-types";

/** The scale that the protocol reports for a float that declares none. */
const NO_FIXED_SCALE = 31;
const ASSUMED_TEXT_BYTES = 24;
const RANGE_ACCESS = ["const", "eq_ref", "ref", "ref_or_null", "range", "index_merge", "system"];

export const IDENTITY_SQL = "SELECT CONCAT_WS(' ', @@hostname, @@port, @@datadir, DATABASE()) AS identity";
export const TABLE_NAMES_SQL =
  "SELECT TABLE_NAME AS name FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() LIMIT 5000";

export function viewDefinitionsSql(nameLiterals: string): string {
  return `SELECT VIEW_DEFINITION AS definition FROM information_schema.VIEWS
WHERE LOWER(TABLE_NAME) IN (${nameLiterals}) AND TABLE_SCHEMA <> 'sys'`;
}

/** Each part repeats the constants, as only with those does the server look at just one table. */
function tableSql(schema: string, name: string): string {
  const isTable = `TABLE_SCHEMA = ${schema} AND TABLE_NAME = ${name}`;
  return `SELECT TABLE_SCHEMA AS schema_name, TABLE_NAME AS table_name, COLUMN_NAME AS name, COLUMN_TYPE AS type,
  DATA_TYPE AS base, COALESCE(CHARACTER_MAXIMUM_LENGTH, NUMERIC_PRECISION) AS length, NUMERIC_SCALE AS scale,
  CHARACTER_SET_NAME AS character_set, IS_NULLABLE AS nullable,
  (SELECT MAX(1 + (INDEX_NAME = 'PRIMARY')) FROM information_schema.STATISTICS s
    WHERE ${isTable} AND SEQ_IN_INDEX = 1 AND s.COLUMN_NAME = c.COLUMN_NAME) AS index_rank,
  (SELECT TABLE_TYPE FROM information_schema.TABLES WHERE ${isTable}) AS kind,
  (SELECT DATA_LENGTH FROM information_schema.TABLES WHERE ${isTable}) AS bytes,
  (SELECT VIEW_DEFINITION FROM information_schema.VIEWS WHERE ${isTable}) AS definition
FROM information_schema.COLUMNS c WHERE ${isTable} ORDER BY ORDINAL_POSITION`;
}

export function catalogType(row: Json): MysqlType {
  const type = new MysqlType();
  type.name = lowerCase(row.getText("base"));
  type.unsigned = row.getText("type").includes("unsigned");
  type.length = <i64>row.getNumber("length");
  type.scale = row.getInteger("scale", -1);
  type.characterSet = row.getText("character_set");
  return type;
}

function catalogColumn(row: Json, inquiry: Inquiry): Column {
  const column = mysqlColumn(catalogType(row), inquiry.settings.host);
  column.name = row.getText("name");
  column.databaseType = row.getText("type");
  column.nullable = row.getText("nullable") != "NO" || row.getText("kind") == "VIEW";
  column.indexed = row.getInteger("index_rank") > 0;
  column.leadsPrimaryKey = row.getInteger("index_rank") > 1;
  return column;
}

export function findMysqlTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
  const dialect = endpoint.dialect;
  if (name.parts.length > 2) return null;
  const schema = name.schema == "" ? "DATABASE()" : dialect.quoteText(name.schema);
  const rows = inquiry.ask(endpoint, new Question(id, tableSql(schema, dialect.quoteText(name.table))));
  if (!rows || rows.length == 0) return null;

  const table = Table.fromFacts(rows.at(0), "VIEW", dialect);
  for (let i = 0; i < rows.length; i++) {
    const column = catalogColumn(rows.at(i), inquiry);
    column.reference = dialect.quoteName(column.name);
    table.columns.push(column);
  }
  return table;
}

/** The drivers' names, such as "BIGINT UNSIGNED". */
function describedType(field: Json): MysqlType {
  const described = field.has("typeName") ? field : fromProtocol(field);
  const words = lowerCase(described.getText("typeName")).split(" ");
  const type = new MysqlType();
  type.name = words[0] == "integer" ? "int" : words[0] == "boolean" ? "tinyint" : words[0];
  type.unsigned = words.includes("unsigned");
  type.length = <i64>described.getNumber("precision");
  const scale = described.getInteger("scale", -1);
  type.scale = type.name == "decimal" || scale < NO_FIXED_SCALE ? scale : -1;
  if (type.length <= 0 && type.name != "decimal") type.length = i32.MAX_VALUE;
  return type;
}

export function describeMysqlQuery(inquiry: Inquiry, endpoint: Endpoint, query: string): Column[] | null {
  const described = inquiry.ask(endpoint, new Question("query", query).describing());
  if (!described) return null;
  const columns: Column[] = [];
  for (let i = 0; i < described.length; i++) {
    const type = describedType(described.at(i));
    const column = mysqlColumn(type, inquiry.settings.host);
    column.name = described.at(i).getText("name");
    column.databaseType = type.name + (type.unsigned ? " unsigned" : "");
    column.reference = positionalName(i);
    // An ENUM is described as a CHAR, and sorts by its number while it compares as text.
    if (type.name == "char") column.canSplit = false;
    if (type.name == "char" || type.length == i32.MAX_VALUE) column.sparkType = "";
    columns.push(column);
  }
  return columns;
}

function assumedRowBytes(table: Table): f64 {
  let bytes = 0;
  for (let i = 0; i < table.columns.length; i++) {
    bytes += table.columns[i].type.isBytes ? ASSUMED_TEXT_BYTES : min(table.columns[i].type.width, 8);
  }
  return bytes;
}

/** The catalog's figures lag behind a load, and EXPLAIN's do not. */
export function measureMysql(inquiry: Inquiry, relation: Relation, rows: Select): Size | null {
  const size = new Size();
  const storage = relation.storage;
  if (!storage) return size;
  const whole = inquiry.ask(
    relation.endpoint,
    new Question("size", `EXPLAIN SELECT * FROM ${storage.reference}`).mayFail(),
  );
  const filtered = inquiry.ask(relation.endpoint, new Question("estimate", `EXPLAIN ${rows}`).mayFail());
  if (!whole || !filtered) return null;

  size.storedRows = whole.at(0).getNumber("rows", UNKNOWN);
  size.storedBytes = Math.max(storage.facts.getNumber("bytes"), size.storedRows * assumedRowBytes(storage));
  const access = filtered.at(filtered.length - 1);
  size.usesIndex = RANGE_ACCESS.includes(access.getText("type"));
  if (size.usesIndex) size.rows = access.getNumber("rows", UNKNOWN);
  return size;
}
