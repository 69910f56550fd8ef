import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { ScannedSql } from "../../sql/scanner";
import { Column } from "../../types/column";
import { lowerCase, wordSet } from "../../values/characters";
import { noRows } from "../generic/generic-catalog";
import { irisColumn } from "./iris-types";

// IRIS makes up names such as Aggregate_2, which an outer query cannot use, and it cannot rename a query's columns by
// position. So those columns get an alias in the query's own text.

const MADE_UP_NAMES = wordSet("aggregate expression hostvar literal subquery window");

function aliasAt(index: i32): string {
  return `shardwise_c${index + 1}`;
}

/** The last token of each item of the first SELECT. */
function itemEnds(sql: ScannedSql): i32[] {
  const select = sql.find("select");
  const from = sql.find("from", max(select, 0));
  const end = from < 0 ? sql.length : from;
  const ends: i32[] = [];
  for (let comma = sql.find(",", max(select, 0)); comma >= 0 && comma < end; comma = sql.find(",", comma + 1)) {
    ends.push(comma - 1);
  }
  ends.push(end - 1);
  return ends;
}

/** `references` are those of the query's columns. */
export function withAliases(sql: ScannedSql, references: string[]): string {
  const ends = itemEnds(sql);
  const pieces: string[] = [];
  let copied = 0;
  for (let i = 0; i < ends.length && i < references.length; i++) {
    if (references[i] != aliasAt(i)) continue;
    pieces.push(`${sql.source.substring(copied, sql.at(ends[i]).end)} AS ${aliasAt(i)}`);
    copied = sql.at(ends[i]).end;
  }
  return pieces.join("") + sql.source.substring(copied);
}

function isMadeUp(name: string, index: i32): bool {
  const suffix = `_${index + 1}`;
  return name == "" || (name.endsWith(suffix) && MADE_UP_NAMES.has(name.slice(0, -suffix.length)));
}

function columnsOf(described: Json, sql: ScannedSql, inquiry: Inquiry): Column[] {
  const ends = itemEnds(sql);
  const seen = new Set<string>();
  const columns: Column[] = [];
  for (let i = 0; i < described.length; i++) {
    const column = irisColumn(described.at(i), false, inquiry.settings.host);
    const name = lowerCase(column.name);
    const isWritten = i < ends.length && lowerCase(sql.at(ends[i]).text) == name;
    const needsAlias = seen.has(name) || (isMadeUp(name, i) && !isWritten);
    column.reference = needsAlias ? aliasAt(i) : inquiry.settings.dialect.quoteName(column.name);
    seen.add(name);
    columns.push(column);
  }
  return columns;
}

/** Null while it waits. */
function whyNotNested(inquiry: Inquiry, relation: Relation, sql: ScannedSql, columns: Column[]): string | null {
  if (sql.find("order") >= 0) return "IRIS does not keep the order of a query that is nested";
  const references = columns.map<string>((column) => column.reference);
  const hasAliases = references.some((reference, index) => reference == aliasAt(index));
  if (hasAliases && itemEnds(sql).length != columns.length)
    return "the query has a * beside columns without names of their own";
  const from = relation.endpoint.dialect.selectFromQuery(sql.source, references).from;
  const question = new Question("nestedQuery", noRows(references.join(", "), from)).describing().mayFail();
  const nested = inquiry.ask(relation.endpoint, question);
  if (!nested) return null;
  return nested.length == columns.length ? "" : "IRIS cannot nest the query";
}

/** A query that cannot be nested is run as it is. */
export function describeIrisQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
  const described = inquiry.ask(relation.endpoint, new Question("query", query).describing());
  if (!described) return null;
  const sql = ScannedSql.scan(query, relation.endpoint.dialect.syntax);
  const columns = columnsOf(described, sql, inquiry);
  const reason = whyNotNested(inquiry, relation, sql, columns);
  if (reason === null) return null;
  relation.whyUnwrapped = reason;
  if (reason == "") return columns;
  const isSpark = inquiry.settings.host.isSpark;
  for (let i = 0; i < columns.length && isSpark; i++) {
    if (columns[i].type.isTimestamp) columns[i].wire = "timestamp";
  }
  if (!isSpark)
    inquiry.settings.warn("The query is run as it is, so the ODBC driver may round its decimals and cut its text.");
  return columns;
}
