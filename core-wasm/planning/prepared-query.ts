import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Settings } from "../options/settings";
import { QueryShape } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { Source } from "./source";

// Spark's `prepareQuery`, which `jdbc` puts before each statement.

function withCommonTables(clause: string, source: Source, settings: Settings): string {
  if (source.query == "") return `${clause} SELECT * FROM ${source.text}`;
  const isSelect = ScannedSql.scan(source.query, settings.dialect.syntax).at(0).is("select");
  return isSelect ? `${clause} ${source.query}` : `${clause} SELECT * FROM (${source.query}) shardwise_source`;
}

/** A WITH clause becomes a part of the query where the database can nest that. Any other text stays in front. */
export function applyPreparedQuery(source: Source, settings: Settings): void {
  const text = settings.options.text("prepareQuery").trim();
  if (text == "") return;
  const sql = ScannedSql.scan(text, settings.dialect.syntax);
  const isClean = sql.problem == "" && !text.includes("\0");
  if (settings.dialect.takesAnyPrefix || (isClean && sql.length == 0 && !text.endsWith(";"))) {
    settings.statementPrefix = `${text}\n`;
  } else if (isClean && sql.at(0).is("with")) {
    source.query = withCommonTables(sql.statement, source, settings);
    source.names.length = 0;
  } else {
    const advice = "Give a WITH clause or a comment, and put statements in sessionInitStatement.";
    fail(OPTION_INVALID, `prepareQuery cannot stand before a SELECT on ${settings.dialect.name}. ${advice}`);
  }
}

/** What in the text before each statement could differ from run to run, or "". */
export function unsteadyPrefix(settings: Settings): string {
  const shape = QueryShape.of(ScannedSql.scan(settings.statementPrefix, settings.dialect.syntax));
  if (shape.sql.problem != "") return "several statements";
  return shape.unsteadyPart == "" && shape.unknownFunctions.length > 0
    ? `${shape.unknownFunctions[0]}()`
    : shape.unsteadyPart;
}
