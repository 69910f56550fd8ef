import { ShardwiseError } from "../errors.js";

/** Text is converted to the column's type, so a decimal or a timestamp can be given with every digit. */
export type FilterValue = null | boolean | number | bigint | string | Date | Uint8Array;

/** `<=>` is the equality in which NULL equals NULL. */
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=" | "<=>";

/** A condition on rows. It means what it means in Spark, on every database. */
export type Filter =
  | { op: "and" | "or"; filters: readonly Filter[] }
  | { op: "not"; filter: Filter }
  | { op: Comparison; column: string; value: FilterValue }
  | { op: Comparison; column: string; otherColumn: string }
  | { op: "in"; column: string; values: readonly FilterValue[] }
  | { op: "isNull" | "isNotNull"; column: string }
  | { op: "startsWith" | "endsWith" | "contains" | "like"; column: string; value: string };

/** A filter as it crosses the boundary. */
export type CoreFilter = Record<string, unknown>;

/** The core has the same limit, but JavaScript's stack must not overflow on the way there. */
export const MAX_DEPTH = 200;

export function tooDeep(): ShardwiseError {
  return new ShardwiseError("LIMIT_EXCEEDED", `the filter is nested more than ${MAX_DEPTH} deep. Flatten it.`);
}

function toLiteral(value: unknown): unknown {
  if (typeof value === "number" || typeof value === "bigint") return { number: String(value) };
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString("hex") };
  if (value instanceof Date) return { timestamp: value.toJSON() ?? "Invalid Date" };
  if (value === undefined)
    throw new ShardwiseError("FILTER_INVALID", "the filter has an undefined value. For NULL, give null.");
  return typeof value === "object" && value !== null ? {} : value;
}

/** `a AND b AND c` is often built as pairs, whose depth should not count. */
function chainLinks(filter: CoreFilter): unknown[] {
  const links: unknown[] = [];
  for (const pending: unknown[] = [filter]; pending.length > 0;) {
    const next = pending.pop() as CoreFilter | null | undefined;
    if (next?.op === filter.op && Array.isArray(next?.filters))
      next.filters.toReversed().forEach((link) => pending.push(link));
    else links.push(next);
    if (pending.length + links.length > 1_000_000) throw tooDeep();
  }
  return links;
}

/** Only spells out the values. The core checks the tree. */
export function toCoreFilter(given: unknown, depth = 0): CoreFilter {
  if (depth > MAX_DEPTH) throw tooDeep();
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    const example = 'Write { op: ">", column: "total", value: 100 }, or give text in where.';
    throw new ShardwiseError("FILTER_INVALID", `the filter has a part that is not an object. ${example}`);
  }
  const filter = { ...given } as CoreFilter;
  if (Array.isArray(filter.filters)) filter.filters = chainLinks(filter).map((link) => toCoreFilter(link, depth + 1));
  if ("filter" in filter) filter.filter = toCoreFilter(filter.filter, depth + 1);
  if (Array.isArray(filter.values)) filter.values = Array.from(filter.values, toLiteral);
  if ("value" in filter) filter.value = toLiteral(filter.value);
  return filter;
}
