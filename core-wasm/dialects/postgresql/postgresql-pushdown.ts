import { Value } from "../../filters/value";
import { Ordering } from "../../pushdown/ordering";
import { Select } from "../../sql/select";
import { Column } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { CharCode, hexValue } from "../../values/characters";
import { Dialect } from "../dialect";

const UUID_SHAPE = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";

/** Only this form is ever read, so no other text equals a UUID. */
export function isUuidText(value: Value): bool {
  const text = value.text;
  if (text.length != UUID_SHAPE.length || text != text.toLowerCase()) return false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (UUID_SHAPE.charCodeAt(i) == CharCode.Minus ? code != CharCode.Minus : hexValue(code) < 0) return false;
  }
  return true;
}

export function postgresqlAggregate(name: string, distinct: string, argument: string, type: DataType): string {
  if (name == "min" || name == "max") {
    if (type.id == TypeId.Boolean) return `${name == "min" ? "bool_and" : "bool_or"}(${argument})`;
    // Before PostgreSQL 18 there is none for bytea.
    return type.id == TypeId.Binary ? "" : `${name}(${argument})`;
  }
  // Spark adds floats in double precision.
  const wide = type.id == TypeId.Float32 ? `${argument}::float8` : argument;
  if (name != "avg") return `${name}(${distinct}${wide})`;
  // The server's own avg also sums squares, which overflow far sooner.
  return `(sum(${distinct}${wide})::float8 / count(${distinct}${wide}))`;
}

/** A sum of bigints is a numeric, and the decoder reports one that does not fit. */
export function fetchPostgresqlComputed(column: Column): void {
  column.wire = "computed";
  if (column.type.id == TypeId.Int64 && column.reference.startsWith("sum("))
    column.fetchedAs("{}::text").wire = "convert-text";
}

/**
 * An index has NULL last and Spark has it first, so that the server would sort the whole table.
 * Asked for NULL and the other keys apart, it can take the first rows of each from the index.
 */
export function splitNullsFromTopRows(select: Select, ordering: Ordering, fetched: Column[], dialect: Dialect): void {
  const first = ordering.keys[0];
  if (!first.column.nullable || !first.column.indexed || first.nullsFirst == first.descending) return;
  const references = new Set<string>();
  for (let i = 0; i < fetched.length; i++) references.add(fetched[i].reference);
  for (let i = 0; i < ordering.keys.length; i++) references.add(ordering.keys[i].column.reference);

  const halves: string[] = [];
  for (let isNull = 0; isNull <= 1; isNull++) {
    const half = new Select().selecting(references.values());
    half.from = select.from;
    half.conditions = select.conditions.concat([dialect.nullTest(first.expression, isNull == 0)]);
    half.orderBy = select.orderBy.slice(1);
    if (isNull == 0) half.orderBy.unshift(first.expression + (first.descending ? " DESC" : ""));
    half.rowLimit = dialect.limitClause(ordering.reach, 0);
    halves.push(`(${half})`);
  }
  select.from = `(${halves.join(" UNION ALL ")}) AS top_rows`;
  select.conditions = [];
}
