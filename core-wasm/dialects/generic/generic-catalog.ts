import { Json, JSON_NULL } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { TypeId } from "../../types/data-type";
import { lowerCase, replaced } from "../../values/characters";
import { AS_UTF8_BYTES } from "../mysql/mysql-types";
import { genericColumn } from "./generic-types";

// Nothing is known about the database, so it is asked to describe statements that return no rows.
// One that it refuses is a feature that it lacks.

/** The first that the database accepts is used. `[]` stands for a length. */
const TEXT_CASTS = ["CAST({} AS TEXT)", "CAST({} AS VARCHAR([]))", "CAST({} AS CHAR([]))"];

export function noRows(item: string, from: string): string {
  return `SELECT ${item} FROM ${from} WHERE 1 = 0`;
}

/** What a database turned out to accept. */
class Habits {
  quote: string = '"';
  textCast: string = "";
  canLimit: bool = false;
  isPostgresql: bool = false;
  hasUtf8Bytes: bool = false;

  referenceTo(described: Json): string {
    const quote = this.quote;
    if (described.has("quotedName")) return described.getText("quotedName");
    const name = described.getText("name");
    return quote + replaced(name, quote, quote + quote) + quote;
  }

  toJson(): Json {
    return Json.object()
      .setText("textCast", this.textCast)
      .setFlag("canLimit", this.canLimit)
      .setFlag("isPostgresql", this.isPostgresql);
  }
}

export function accepts(inquiry: Inquiry, endpoint: Endpoint, id: string, sql: string): bool {
  const columns = inquiry.ask(endpoint, new Question(id, sql).describing().mayFail());
  return columns !== null && columns.length > 0;
}

/**
 * ODBC does not say which integers are unsigned, and databases with backticks have such. All but a
 * BIGINT are simply read wider. That one becomes a DECIMAL beside a negative number if it is unsigned.
 */
function markUnsigned(inquiry: Inquiry, endpoint: Endpoint, from: string, described: Json, habits: Habits): void {
  const items: string[] = [];
  for (let i = 0; i < described.length; i++) items.push(`COALESCE(${habits.referenceTo(described.at(i))}, -1)`);
  const widened = inquiry.ask(endpoint, new Question("signs", noRows(items.join(", "), from)).describing().mayFail());
  for (let i = 0; widened && i < described.length; i++) {
    const isBig = described.at(i).getText("typeName") == "BIGINT";
    described.at(i).setFlag("unsigned", !isBig || widened.at(i).getText("typeName") == "DECIMAL");
  }
}

/** Null while it waits for answers. */
function findHabits(inquiry: Inquiry, endpoint: Endpoint, from: string, described: Json): Habits | null {
  const asked = inquiry.questions.length;
  const habits = new Habits();
  habits.canLimit = accepts(
    inquiry,
    endpoint,
    "fetchFirst",
    `${noRows("*", from)} OFFSET 0 ROWS FETCH FIRST 1 ROWS ONLY`,
  );
  if (!inquiry.settings.host.isSpark) {
    habits.isPostgresql = accepts(inquiry, endpoint, "postgresql", noRows("pg_catalog.pg_backend_pid()", from));
    habits.hasUtf8Bytes = accepts(inquiry, endpoint, "utf8Bytes", noRows(replaced(AS_UTF8_BYTES, "{}", "1"), from));
    // Where backticks quote a name, double quotes may make a string of it.
    if (accepts(inquiry, endpoint, "backticks", noRows("1 AS `a b`", from))) habits.quote = "`";
    for (let i = TEXT_CASTS.length - 1; i >= 0; i--) {
      const sized = replaced(TEXT_CASTS[i], "[]", "9");
      const cast = replaced(sized, "{}", i == 0 ? "CONCAT(1)" : "1");
      if (accepts(inquiry, endpoint, `textCast${i + 1}`, noRows(cast, from))) habits.textCast = TEXT_CASTS[i];
    }
  }
  if (habits.quote == "`") markUnsigned(inquiry, endpoint, from, described, habits);
  if (inquiry.questions.length > asked) return null;
  return habits;
}

function columnsOf(described: Json, habits: Habits, inquiry: Inquiry): Column[] {
  const columns: Column[] = [];
  for (let i = 0; i < described.length; i++) {
    const entry = described.at(i);

    const column = genericColumn(entry, inquiry.settings.host, habits.textCast);
    // MySQL and its kin have zero bytes in text and in a BIT, and the driver ends text at one.
    if (habits.hasUtf8Bytes && column.type.id == TypeId.Text) column.fetchedAs(AS_UTF8_BYTES);
    if (habits.hasUtf8Bytes && column.type.id == TypeId.Boolean) column.fetchedAs("({} + 0)");
    column.reference = habits.referenceTo(entry);
    columns.push(column);
  }
  return columns;
}

export function findGenericTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
  const reference = name.written != "" ? name.written : endpoint.dialect.quoteName(name.table);
  const question = new Question(id, noRows("*", reference)).describing();
  question.absentIfMissing = true;
  const described = inquiry.ask(endpoint, name.written != "" ? question : question.mayFail());
  if (!described || described.length == 0) return null;
  const habits = findHabits(inquiry, endpoint, reference, described);
  if (!habits) return null;

  const table = new Table();
  table.reference = reference;
  table.columns = columnsOf(described, habits, inquiry);
  table.facts = habits.toJson();
  return table;
}

function hasOwnNames(described: Json): bool {
  const names = new Set<string>();
  for (let i = 0; i < described.length; i++) names.add(lowerCase(described.at(i).getText("name")));
  return names.size == described.length && !names.has("");
}

/** If the query cannot be nested, or its columns cannot be named from outside, it is run as it is. */
export function describeGenericQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
  const endpoint = relation.endpoint;
  const from = endpoint.dialect.selectFromQuery(query, []).from;
  const nested = inquiry.ask(endpoint, new Question("nestedQuery", noRows("*", from)).describing().mayFail());
  if (!nested) return null;
  if (nested.length > 0 && hasOwnNames(nested)) {
    const habits = findHabits(inquiry, endpoint, from, nested);
    relation.facts = habits ? habits.toJson() : JSON_NULL;
    return habits ? columnsOf(nested, habits, inquiry) : null;
  }
  const described = inquiry.ask(endpoint, new Question("query", query).describing());
  if (!described) return null;
  relation.whyUnwrapped = "the database cannot nest the query, or its columns' names repeat";
  const columns = columnsOf(described, new Habits(), inquiry);
  if (!inquiry.settings.host.isSpark && columns.some((column) => !column.type.isFloat)) {
    inquiry.settings.warn("The query is run as it is, so the ODBC driver may round its decimals and cut its text.");
  }
  return columns;
}
