// The way back from a saved request to a SELECT that makes it.

import type { Request } from "../../src/core/messages.js";
import type { SortKey } from "../../src/filters/order.js";
import type { Filter, Literal } from "./filter-tree.js";
import { isName } from "./select.js";

const PATTERNS: Record<string, [before: string, after: string]> = {
  startsWith: ["", "%"],
  endsWith: ["%", ""],
  contains: ["%", "%"],
};

function nameText(name = ""): string {
  return /^\w+$/.test(name) && isName(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

function literalText(value: Literal = null): string {
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  if (value === null || typeof value !== "object") return String(value).toUpperCase();
  if (value.bytes !== undefined) return `x${literalText(value.bytes)}`;
  return value.number ?? `TIMESTAMP ${literalText(value.timestamp)}`;
}

function testText({ op, column, otherColumn, value, values }: Filter): string {
  const name = nameText(column);
  const pattern = PATTERNS[op];
  if (op === "isNull" || op === "isNotNull") return `${name} IS ${op === "isNull" ? "" : "NOT "}NULL`;
  if (values) return `${name} IN (${values.map((one) => literalText(one)).join(", ")})`;
  if (pattern) return `${name} LIKE ${literalText(pattern.join((value as string).replace(/[%_\\]/g, "\\$&")))}`;
  return `${name} ${op.toUpperCase()} ${otherColumn === undefined ? literalText(value) : nameText(otherColumn)}`;
}

function filterText(filter: Filter): string {
  if (filter.op === "true" || filter.op === "false") return filter.op.toUpperCase();
  if (filter.filter) return `NOT (${filterText(filter.filter)})`;
  return filter.filters?.map(partText).join(` ${filter.op.toUpperCase()} `) ?? testText(filter);
}

function partText(filter: Filter): string {
  return filter.filters ? `(${filterText(filter)})` : filterText(filter);
}

function keyText({ column, descending, nullsFirst }: SortKey): string {
  const nulls = typeof nullsFirst === "boolean" ? ` NULLS ${nullsFirst ? "FIRST" : "LAST"}` : "";
  return `${nameText(column)}${descending ? " DESC" : ""}${nulls}`;
}

export function selectText(request: Request, keys: SortKey[], from: string): string {
  const filters = (request.filters ?? []) as Filter[];
  const conditions = filters.flatMap((filter) => (filter.op === "and" ? (filter.filters ?? []) : [filter]));
  const { limit, offset } = request as { limit?: string | null; offset?: string | null };
  const clauses = {
    SELECT: request.columns?.map(nameText).join(", ") ?? "*",
    FROM: from,
    WHERE: conditions.map(conditions.length > 1 ? partText : filterText).join("\n  AND "),
    "ORDER BY": keys.map(keyText).join(", "),
    LIMIT: limit ?? "",
    OFFSET: offset ?? "",
  };
  const given = Object.entries(clauses).filter(([, text]) => text !== "");
  return given.map((clause) => clause.join(" ")).join("\n");
}
