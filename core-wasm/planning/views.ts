import { QueryShape } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { Inquiry, Question } from "./inquiry";
import { Relation } from "./relation";

const DEEPEST_VIEW = 8;

/** The relation's query, and those of all the views that it may use. Null if one is hidden. */
export function queriesBehind(inquiry: Inquiry, relation: Relation): QueryShape[] | null {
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

/** Whether the relation may treat rows that the database calls equal as one, as GROUP BY does. */
export function mayMergeRows(inquiry: Inquiry, relation: Relation): bool {
  if (!relation.query && !relation.isView) return false;
  const shapes = queriesBehind(inquiry, relation);
  return !shapes || shapes.some((shape) => shape.mayMergeRows);
}
