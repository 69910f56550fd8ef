import { SPLIT_COLUMN_TYPE } from "../errors/codes";
import { fail } from "../errors/failure";
import { listed, quoted } from "../errors/wording";
import { Options } from "../options/options";
import { Relation } from "../planning/relation";
import { Column, columnNames, findColumn, requireColumn } from "../types/column";
import { replaced } from "../values/characters";
import { givenBounds } from "./stride";

function unquoted(name: string): string {
  const quote = name.charAt(0);
  const isQuoted = name.length > 2 && '"`'.includes(quote) && name.endsWith(quote);
  const content = name.slice(1, -1);
  return isQuoted ? replaced(content, quote + quote, quote) : name;
}

/** The checked `partitionColumn`. Null if there is none. */
export function givenKey(relation: Relation, options: Options): Column | null {
  if (!options.has("partitionColumn")) return null;
  const written = options.text("partitionColumn");
  const name = findColumn(relation.columns, written) ? written : unquoted(written);
  const key = requireColumn(relation.columns, name, "partitionColumn", relation.label);
  if (!key) return null;
  if (!key.canSplit) {
    const usable = columnNames(relation.columns.filter((column) => column.canSplit));
    const advice = usable.length > 0 ? `Try one of ${listed(usable)}, or leave` : "Leave";
    const problem = `${quoted(key.name)} is ${key.databaseType} and cannot be split into ranges`;
    fail(SPLIT_COLUMN_TYPE, `in ${relation.label}, ${problem}. ${advice} partitionColumn out.`);
    return null;
  }
  // Bad bounds are refused even if the table turns out too small to split.
  givenBounds(options, key.asStored, 1, relation.endpoint.dialect);
  return key;
}

/** Whether an index finds a range of the key. None does for an expression of the column. */
export function isIndexed(column: Column, relation: Relation): bool {
  if (column.apply(column.keyTemplate) != column.reference) return false;
  const storage = relation.storage;
  const stored = storage ? findColumn(storage.columns, column.name) : null;
  return column.indexed || (stored !== null && stored.indexed);
}

/** The first of the best: indexed before not indexed, the primary key first, and integers before other types. */
export function bestKey(columns: Column[], relation: Relation): Column | null {
  let best: Column | null = null;
  let bestRank = -1;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    if (!column.canSplit || column.type.isFloat) continue;
    const rank =
      (isIndexed(column, relation) ? 4 : 0) + (column.leadsPrimaryKey ? 2 : 0) + (column.type.isInteger ? 1 : 0);
    if (rank > bestRank) {
      best = column;
      bestRank = rank;
    }
  }
  return best;
}
