import { OPTION_INVALID, OPTION_MISSING, QUERY_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { shortened } from "../errors/wording";
import { Settings } from "../options/settings";
import { withoutJdbcEscapes } from "../sql/jdbc-escapes";
import { bracketedQuery, looksLikeQuery } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { TableName } from "../sql/table-name";
import { applyPreparedQuery } from "./prepared-query";

const SOURCE_OPTIONS = ["dbtable", "table", "query"];

/** What the user asked to read, before the database has been asked about it. */
export class Source {
  /** The names to look for in the catalog, most likely first. */
  readonly names: TableName[] = [];
  /** The query to run if there is no such table, or "". */
  query: string = "";

  constructor(readonly text: string) {}

  get label(): string {
    return this.names.length > 0 ? shortened(this.text) : "the query";
  }
}

function sourceOption(settings: Settings): string {
  const given: string[] = [];
  for (let i = 0; i < SOURCE_OPTIONS.length; i++) {
    if (settings.options.has(SOURCE_OPTIONS[i])) given.push(SOURCE_OPTIONS[i]);
  }
  if (given.length > 1) fail(OPTION_INVALID, `${given.join(" and ")} are given together. Give one of them.`);
  if (given.length > 0 && settings.options.text(given[0]).trim() != "") return given[0];
  fail(OPTION_MISSING, "there is nothing to read. Name a table with table or dbtable, or give a SELECT with query.");
  return "";
}

function isName(sql: ScannedSql): bool {
  const name = sql.problem == "" ? TableName.read(sql, 0) : null;
  return name !== null && name.end == sql.length && !sql.at(0).is("select");
}

function readTableOrFromClause(source: Source, sql: ScannedSql, speaksKinetica: bool): void {
  const name = sql.problem == "" ? TableName.read(sql, 0) : null;
  if (name && name.end == sql.length) source.names.push(name);
  const readings = TableName.readings(source.text, speaksKinetica && source.names.length == 0);
  for (let i = 0; i < readings.length; i++) source.names.push(readings[i]);
  // Spark's dbtable takes anything that is valid after FROM.
  const isFromClause = sql.find("join") >= 0 || sql.find("(") >= 0 || sql.find(",") >= 0 || sql.find("where") >= 0;
  const isAliased = name !== null && name.end < sql.length && sql.at(name.end).isName;
  if (sql.problem == "" && (isFromClause || isAliased)) source.query = `SELECT * FROM ${sql.statement}`;
}

export function parseSource(settings: Settings): Source | null {
  const option = sourceOption(settings);
  if (failed()) return null;
  const syntax = settings.dialect.syntax;
  const given = settings.options.text(option).trim();
  // PostgreSQL's statements do not pass through the driver's parser.
  const source = new Source(
    settings.host.isSpark && syntax.postgresStrings ? withoutJdbcEscapes(given, syntax) : given,
  );
  const sql = ScannedSql.scan(source.text, syntax);
  const isQuery = (option == "query" && !isName(sql)) || looksLikeQuery(sql) || sql.at(0).is("(");

  if (source.text.includes("\0")) {
    fail(OPTION_INVALID, `${option} has a zero character, which SQL cannot hold. Remove it.`);
  } else if (!isQuery && source.text.includes("://")) {
    fail(OPTION_INVALID, `${option} is a URL. Give a table's name or a SELECT there.`);
  } else if (!isQuery) {
    readTableOrFromClause(source, sql, settings.options.speaksKinetica);
  } else if (sql.problem != "" || sql.length == 0) {
    fail(QUERY_INVALID, `in the query, ${sql.problem == "" ? "there is no statement" : sql.problem}. Give one SELECT.`);
  } else if (!looksLikeQuery(sql) && !sql.at(0).is("(") && !sql.at(0).is("table")) {
    fail(QUERY_INVALID, "the query is not a SELECT. Give one, or name a table with table or dbtable.");
  } else if (bracketedQuery(sql) != "") {
    source.query = bracketedQuery(sql);
  } else {
    source.query = option == "query" || looksLikeQuery(sql) ? sql.statement : `SELECT * FROM ${sql.statement}`;
  }
  if (!failed()) applyPreparedQuery(source, settings);
  if (failed()) return null;
  return source;
}
