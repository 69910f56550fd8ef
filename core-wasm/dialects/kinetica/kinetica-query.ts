import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { ColumnType } from "../../kinetica-api/column-type";
import { ScannedSql } from "../../sql/scanner";
import { Column } from "../../types/column";
import { lowerCase } from "../../values/characters";
import { kineticaColumn } from "./kinetica-types";

/** Why an outer SELECT could not take the query's rows as they are, or "". */
function whyNotNested(sql: ScannedSql, columns: Column[]): string {
  if (sql.find("order") >= 0) return "Kinetica does not promise to keep the order of a query that is nested";
  if (sql.at(0).is("with")) return "the query starts with WITH";
  const seen = new Set<string>();
  for (let i = 0; i < columns.length; i++) {
    const name = lowerCase(columns[i].name);
    const isMadeUp = name.startsWith("expr_") || name.includes("(") || name.includes("$");
    if (isMadeUp || seen.has(name)) return "the query has columns without names of their own";
    seen.add(name);
  }
  return "";
}

export function describeKineticaQuery(inquiry: Inquiry, relation: Relation, query: string): Column[] | null {
  const described = inquiry.ask(relation.endpoint, new Question("query", query).describing());
  if (!described) return null;
  const columns: Column[] = [];
  for (let i = 0; i < described.length; i++) {
    const type = new ColumnType(described.at(i).getText("typeName"));
    columns.push(kineticaColumn(described.at(i).getText("name"), type, inquiry.settings));
  }
  relation.whyUnwrapped = whyNotNested(ScannedSql.scan(query, relation.endpoint.dialect.syntax), columns);
  return columns;
}
