import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Inquiry, Question } from "../../planning/inquiry";
import { Table } from "../../planning/relation";
import { ColumnType } from "../../kinetica-api/column-type";
import { TABLE } from "../../kinetica-api/exchange";
import { TableName } from "../../sql/table-name";
import { Dialect } from "../dialect";
import { kineticaColumn } from "./kinetica-types";

export const TABLES_SQL = 'SELECT "schema_name", "object_name" AS "name" FROM ki_catalog.ki_objects';

/** No name of Kinetica's has a dot, so one in a text that is not SQL, such as `my-schema.t`, follows the schema. */
export function withSchema(name: TableName): TableName {
  const dot = name.parts.length == 1 ? name.table.indexOf(".") : -1;
  return dot < 0 ? name : TableName.of(name.table.substring(0, dot), name.table.substring(dot + 1));
}

export function referenceTo(name: TableName, dialect: Dialect): string {
  const table = dialect.quoteName(name.table);
  return name.schema == "" ? table : `${dialect.quoteName(name.schema)}.${table}`;
}

/** A row for each column. Null if there is no such table, and while it waits. */
export function describeTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Json | null {
  if (name.parts.length > 2 || name.table.includes(".") || name.parts.includes("")) return null;
  const question = new Question(id, "").ofKind(TABLE, [name.parts.join(".")]);
  question.absentIfMissing = true;
  const rows = inquiry.ask(endpoint, question);
  return rows && rows.length > 0 ? rows : null;
}

export function hasProperty(row: Json, property: string): bool {
  return row.getText("properties").toLowerCase().split(";").includes(property);
}

export function isOfKind(row: Json, kind: string): bool {
  return row.getText("kinds").split(";").includes(kind);
}

export function isView(row: Json): bool {
  return isOfKind(row, "VIEW") || isOfKind(row, "LOGICAL_VIEW") || isOfKind(row, "JOIN");
}

export function typeOfRow(row: Json): ColumnType {
  return ColumnType.of(row.getText("base"), row.getText("properties").split(";"));
}

export function findKineticaTable(inquiry: Inquiry, endpoint: Endpoint, given: TableName, id: string): Table | null {
  const name = withSchema(given);
  const rows = describeTable(inquiry, endpoint, name, id);
  if (!rows) return null;
  const table = new Table();
  table.reference = referenceTo(name, endpoint.dialect);
  table.isView = isView(rows.at(0));
  for (let i = 0; i < rows.length; i++) {
    const row = rows.at(i);
    const column = kineticaColumn(row.getText("name"), typeOfRow(row), inquiry.settings);
    column.nullable = row.getFlag("nullable");
    column.leadsPrimaryKey = hasProperty(row, "primary_key");
    column.indexed = column.leadsPrimaryKey || hasProperty(row, "shard_key");
    table.columns.push(column);
  }
  return table;
}
