import { Inquiry, Question } from "../planning/inquiry";
import { unsteadyPrefix } from "../planning/prepared-query";
import { Relation } from "../planning/relation";
import { queriesBehind } from "../planning/views";
import { Column } from "../types/column";

// Each partition runs the query again and keeps its own range of the result. That gives every row
// once only if each run gives the same rows.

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

/** Why splitting a query or a view could change its result, or "". */
export function whySplitIsUnsafe(inquiry: Inquiry, relation: Relation, key: Column | null): string {
  const query = relation.query;
  const inPrefix = unsteadyPrefix(inquiry.settings);
  if (inPrefix != "") return `prepareQuery uses ${inPrefix}, so each partition might see different rows`;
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
