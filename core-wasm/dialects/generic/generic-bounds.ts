import { fromJson } from "../../filters/literal";
import { Value } from "../../filters/value";
import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { Bounds } from "../../splitting/split";
import { strideBetween } from "../../splitting/stride";
import { Select } from "../../sql/select";
import { Column } from "../../types/column";

/** Each quantile is a statement of its own. */
const MOST_QUANTILES = 64;

/** The keys come from separate statements, so only sorting them makes sure that they ascend. */
function quantileBounds(
  inquiry: Inquiry,
  relation: Relation,
  keys: Select,
  key: Column,
  rows: f64,
  count: i32,
): Bounds | null {
  const dialect = relation.endpoint.dialect;
  const values: Value[] = [];
  keys
    .selecting([`${key.reference} AS bound`])
    .where(`${key.reference} IS NOT NULL`)
    .orderBy.push(key.reference);
  for (let i = 1; i < count; i++) {
    keys.rowLimit = dialect.limitClause(1, <i64>((rows * i) / count));
    const answer = inquiry.ask(relation.endpoint, new Question(`key${i}`, keys.toString()));
    const literal = answer && answer.length > 0 ? fromJson(Json.text(nth(answer.at(0), 0)), key.type) : null;
    if (literal) values.push(literal.value);
  }
  if (inquiry.halted) return null;
  values.sort((left, right) => left.compare(right));
  const literals: string[] = [];
  for (let i = 0; i < values.length; i++) literals.push(dialect.literal(values[i], key));
  return Bounds.even(literals.filter((literal) => literal != ""));
}

/** By position, since databases differ in the case that they give to an unquoted name. */
function nth(row: Json, index: i32): string {
  const names = row.keys();
  return index < names.length ? row.getText(names[index]) : "";
}

export function findGenericBounds(
  inquiry: Inquiry,
  relation: Relation,
  rows: Select,
  key: Column,
  count: i32,
): Bounds | null {
  const name = key.reference;
  rows.selecting([`COUNT(${name}) AS key_count`, `MIN(${name}) AS low_key`, `MAX(${name}) AS high_key`]);
  const answer = inquiry.ask(relation.endpoint, new Question("range", rows.toString()));
  if (!answer) return null;
  const range = answer.at(0);
  if (relation.canLimit && relation.endpoint.dialect.canOffset && count <= MOST_QUANTILES)
    return quantileBounds(inquiry, relation, rows, key, parseFloat(nth(range, 0)), count);
  const bounds = strideBetween(nth(range, 1), nth(range, 2), key, count, relation.endpoint.dialect);
  return bounds ? bounds : Bounds.even([]);
}
