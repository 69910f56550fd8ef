import { Json, JSON_NULL } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Inquiry, Question } from "../../planning/inquiry";
import { Table } from "../../planning/relation";
import { TableName } from "../../sql/table-name";
import { Dialect } from "../dialect";
import { noRows } from "../generic/generic-catalog";
import { irisColumn } from "./iris-types";

// The driver says which columns a table shows, and of what types. The catalog adds the rest. It shows only what the
// user has privileges on, so all that is taken from it has a safe default.

export const TABLE_NAMES_SQL =
  'SELECT TOP 5000 TABLE_NAME AS "name" FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = %SYSTEM_SQL.DefaultSchema()';

export function referenceTo(name: TableName, dialect: Dialect): string {
  const table = dialect.quoteName(name.table);
  return name.schema == "" ? table : `${dialect.quoteName(name.schema)}.${table}`;
}

/** Names are alike in any case, quoted or not. The catalog's table is `t`. */
export function isTable(name: TableName, dialect: Dialect): string {
  const schema = name.schema == "" ? "%SYSTEM_SQL.DefaultSchema()" : dialect.quoteText(name.schema);
  return `UPPER(t.TABLE_SCHEMA) = UPPER(${schema}) AND UPPER(t.TABLE_NAME) = UPPER(${dialect.quoteText(name.table)})`;
}

function columnsSql(name: TableName, dialect: Dialect): string {
  return `SELECT t.TABLE_TYPE AS "kind", t.CLASSNAME AS "class_name", c.COLUMN_NAME AS "name", c.IS_NULLABLE AS "nullable",
  c.PRIMARY_KEY AS "in_key", c.UNIQUE_COLUMN AS "is_unique", c.IS_IDENTITY AS "numbered", c.AUTO_INCREMENT AS "counted",
  c.IS_GENERATED AS "computed"
FROM INFORMATION_SCHEMA.TABLES t JOIN INFORMATION_SCHEMA.COLUMNS c ON c.TABLE_SCHEMA = t.TABLE_SCHEMA AND c.TABLE_NAME = t.TABLE_NAME
WHERE ${isTable(name, dialect)}`;
}

/** A table as the driver and the catalog describe it. */
export class Description {
  constructor(
    readonly columns: Json,
    private readonly rows: Json,
  ) {}

  /** Null if there is no such table, and while it waits. */
  static find(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Description | null {
    const dialect = endpoint.dialect;
    if (name.parts.length > 2) return null;
    const question = new Question(id, noRows("*", referenceTo(name, dialect))).describing();
    question.absentIfMissing = true;
    // Text that is no name in SQL may be none on IRIS even in quotes.
    const columns = inquiry.ask(endpoint, name.written != "" ? question : question.mayFail());
    if (!columns || columns.length == 0) return null;
    const rows = inquiry.ask(endpoint, new Question(`${id}Catalog`, columnsSql(name, dialect)).mayFail());
    return rows ? new Description(columns, rows) : null;
  }

  /** Has the `kind` and the `class_name`, if the catalog shows the table. */
  get facts(): Json {
    return this.rows.at(0);
  }

  get isBaseTable(): bool {
    return this.facts.getText("kind") == "BASE TABLE";
  }

  factsOf(column: string): Json {
    for (let i = 0; i < this.rows.length; i++) {
      if (this.rows.at(i).getText("name").toUpperCase() == column.toUpperCase()) return this.rows.at(i);
    }
    return JSON_NULL;
  }
}

export function findIrisTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
  const description = Description.find(inquiry, endpoint, name, id);
  if (!description) return null;
  const table = new Table();
  table.reference = referenceTo(name, endpoint.dialect);
  table.facts = description.facts;
  table.isView = description.facts.getText("kind") == "VIEW";
  for (let i = 0; i < description.columns.length; i++) {
    const column = irisColumn(description.columns.at(i), description.isBaseTable, inquiry.settings.host);
    const facts = description.factsOf(column.name);
    column.reference = endpoint.dialect.quoteName(column.name);
    column.indexed = facts.getText("is_unique") == "YES";
    column.leadsPrimaryKey = column.indexed && facts.getText("in_key") == "YES";
    table.columns.push(column);
  }
  return table;
}
