import type { SortKey } from "../../src/filters/order.js";
import type { PlanField } from "../../src/plan-types.js";
import { type Edit, namesTable } from "../../src/preview/edit.js";
import type { Filter } from "../editing/filter-tree.js";
import type { Outcome } from "../planning.js";

export type Option = [name: string, value: string];

/** What a call says in any language. */
export interface Job extends Omit<Edit, "options"> {
  url: string;
  source: string;
  filter?: Filter;
  sortKeys: SortKey[];
  tableSchema: PlanField[];
  readOptions: Option[];
  writeOptions: Option[];
}

export function jobOf({ edit, request, plan, tableSchema }: Outcome): Job {
  const { url, table, ...others } = request.options as Record<string, string>;
  // A hidden option stays, as `***`: without its sessionInitStatement, a call could read another table.
  const options = Object.entries(others);
  return {
    ...edit,
    url: url ?? "",
    source: table ?? plan.source,
    filter: request.filters?.[0] as Filter | undefined,
    sortKeys: plan.sortKeys,
    tableSchema,
    readOptions: options,
    writeOptions: options.filter(([name]) => !namesTable(name)),
  };
}

/** A string in JSON is one in TypeScript and in Python too. */
export function quoted(text: string): string {
  return JSON.stringify(text);
}

export function quotedList(texts: string[]): string {
  return `[${texts.map(quoted).join(", ")}]`;
}

/** Each item on a line of its own, ending in a comma. */
export function block(items: (string | false | undefined)[], indent: string): string {
  return items.flatMap((item) => (item ? [`${indent}${item},\n`] : [])).join("");
}
