import { Inquiry, Question } from "../planning/inquiry";
import { Relation } from "../planning/relation";
import { QueryShape } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { Column } from "../types/column";

// Each partition runs the query again and keeps its own range of the result. That gives every row
// once only if each run gives the same rows.

const DEEPEST_VIEW = 8;

function unvouchedFunction(inquiry: Inquiry, relation: Relation, names: string[]): string {
  if (names.length == 0) return "";
  const sql = relation.endpoint.dialect.steadyFunctionsSql(names);
  const rows = sql != "" ? inquiry.ask(relation.endpoint, new Question("functions", sql).mayFail()) : null;
  const steady = new Set<string>();
  for (let i = 0; rows && i < rows.length; i++) steady.add(rows.at(i).getText("name"));
  for (let i = 0; i < names.length; i++) {
    if (!steady.has(names[i])) return `${names[i]}()`;
  }
  return "";
}

/** The relation's query, and those of all the views that it may use. Null if one is hidden. */
function queriesBehind(inquiry: Inquiry, relation: Relation): QueryShape[] | null {
  const dialect = relation.endpoint.dialect;
  const own = relation.query;
  const shapes: QueryShape[] = [
    own ? relation.query! : QueryShape.of(ScannedSql.scan(relation.table!.definition, dialect.syntax)),
  ];
  const asked = new Set<string>();
  for (let depth = 0, next = 0; depth < DEEPEST_VIEW; depth++) {
    const names: string[] = [];
    for (; next < shapes.length; next++) {
      if (shapes[next].sql.length == 0 || shapes[next].sql.problem != "") return null;
      const used = shapes[next].names();
      for (let i = 0; i < used.length; i++) {
        if (!asked.has(used[i])) names.push(used[i]);
        asked.add(used[i]);
      }
    }
    const sql = names.length == 0 || relation.plain ? "" : dialect.viewDefinitionsSql(names);
    const rows = sql != "" ? inquiry.ask(relation.endpoint, new Question(`views${depth + 1}`, sql)) : null;
    if (!rows || rows.length == 0) return shapes;
    for (let i = 0; i < rows.length; i++) {
      shapes.push(QueryShape.of(ScannedSql.scan(dialect.viewQuery(rows.at(i).getText("definition")), dialect.syntax)));
    }
  }
  return null;
}

/** Why splitting a query or a view could change its result, or "". */
export function whySplitIsUnsafe(inquiry: Inquiry, relation: Relation, key: Column | null): string {
  const query = relation.query;
  if (!query && !relation.isView) return "";
  if (query && query.isOrdered) return "the query has an ORDER BY, which several partitions would not keep";
  const asked = inquiry.questions.length;
  const shapes = queriesBehind(inquiry, relation);
  if (!shapes) return "a view's definition cannot be checked for things that differ from run to run";
  if (inquiry.questions.length > asked) return "";

  let part = "";
  let functions: string[] = [];
  for (let i = 0; i < shapes.length && part == ""; i++) {
    part = shapes[i].unsteadyPart;
    if (shapes[i].usesSetFunctions && key && key.type.isFloat) part = "aggregates with a floating-point key";
    functions = functions.concat(shapes[i].unknownFunctions);
  }
  if (part == "") part = unvouchedFunction(inquiry, relation, functions);
  return part == "" ? "" : `it uses ${part}, so each partition might see different rows`;
}
