import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Relation } from "../planning/relation";
import { Column, findColumn, requireColumn } from "../types/column";
import { TypeId } from "../types/data-type";
import { parseInteger } from "../values/decimal";
import { exactExpression, whyNotSortable } from "./column-rules";
import { sortKeys } from "./sort-text";

export const NO_LIMIT: i64 = -1;
/** So that an offset and a limit can be added. */
const MOST_ROWS: i64 = (<i64>1) << 60;

export class SortKey {
  /** What the database sorts by. */
  expression: string = "";

  constructor(
    readonly column: Column,
    readonly descending: bool,
    readonly nullsFirst: bool,
  ) {}
}

function rowCount(request: Json, name: string, fallback: i64): i64 {
  if (!request.has(name)) return fallback;
  const count = parseInteger(request.getText(name));
  if (count && count.signedLow >= 0) return min(count.signedLow, MOST_ROWS);
  fail(OPTION_INVALID, `${name} is ${quoted(request.getText(name))}. Give a whole number that is not negative.`);
  return fallback;
}

/** Which rows of the result are wanted, and in what order. The offset applies before the limit. */
export class Ordering {
  readonly keys: SortKey[] = [];
  readonly offset: i64;
  readonly limit: i64;
  /** Why the database cannot sort by the keys, or "". */
  whyLocal: string = "";

  /** `columns` are those that may be sorted by: with an aggregation, its groups. */
  constructor(request: Json, columns: Column[], relation: Relation, settings: Settings) {
    this.offset = rowCount(request, "offset", 0);
    this.limit = rowCount(request, "limit", NO_LIMIT);
    const list = sortKeys(request);
    for (let i = 0; i < list.length; i++) this.addKey(list.at(i), columns, relation, settings);
  }

  /** How many rows hold all that is wanted, or `NO_LIMIT`. */
  get reach(): i64 {
    return this.limit == NO_LIMIT ? NO_LIMIT : this.offset + this.limit;
  }

  get isEmpty(): bool {
    return this.keys.length == 0 && this.whyLocal == "" && this.limit == NO_LIMIT && this.offset == 0;
  }

  private addKey(json: Json, columns: Column[], relation: Relation, settings: Settings): void {
    const name = json.getText("column");
    const column = settings.host.isSpark
      ? findColumn(columns, name)
      : requireColumn(columns, name, "orderBy", relation.label);
    if (!column) {
      this.whyLocal = `${quoted(name)} is an expression that only Spark can evaluate`;
      return;
    }
    if (column.type.id == TypeId.List && !settings.host.isSpark) {
      fail(OPTION_INVALID, `orderBy names ${quoted(name)}, and a list cannot be sorted here. Sort it in a query.`);
    }
    // As in Spark, NULL is the smallest value unless the request says otherwise.
    const descending = json.getFlag("descending");
    const key = new SortKey(column, descending, json.has("nullsFirst") ? json.getFlag("nullsFirst") : !descending);
    key.expression = exactExpression(column, settings);
    if (this.whyLocal == "") this.whyLocal = whyNotSortable(column, settings);
    this.keys.push(key);
  }
}

export function orderText(request: Json): string {
  const list = sortKeys(request);
  const keys: string[] = [];
  for (let i = 0; i < list.length; i++) {
    const key = list.at(i);
    const isUsual = !key.has("nullsFirst") || key.getFlag("nullsFirst") != key.getFlag("descending");
    const nulls = isUsual ? "" : key.getFlag("nullsFirst") ? " NULLS FIRST" : " NULLS LAST";
    keys.push(key.getText("column") + (key.getFlag("descending") ? " DESC" : "") + nulls);
  }
  return `ORDER BY ${keys.join(", ")}`;
}
