// A sample has no coordinator to EXPLAIN a filter. This stands in for one, on a table that is partitioned by a list.
// test/browser/pruning.slow.test.ts compares it with a real server.

import type { Answer, Question } from "../../src/core/messages.js";
import type { Filter } from "../editing/filter-tree.js";
import { SHARD_KEY, TABLE } from "./catalog.js";

/** Undefined where the server cannot tell. */
type Truth = boolean | undefined;

function keyTruth(filter: Filter, key: string): Truth {
  if (filter.op === "isNull" || filter.op === "isNotNull") return filter.op === "isNotNull";
  const values = filter.values ?? [filter.value];
  if (!values.every((value) => typeof value === "string")) return undefined;
  if (filter.op === "!=") return !values.includes(key);
  // It prunes by no order or pattern, as those are sent with another collation than the key's.
  return ["=", "<=>", "in"].includes(filter.op) ? values.includes(key) : undefined;
}

/** `key` is undefined if no condition on it is sent. */
function truthOf(filter: Filter, key: string | undefined): Truth {
  if (filter.op === "true" || filter.op === "false") return filter.op === "true";
  if (filter.filter) {
    const inner = truthOf(filter.filter, key);
    return inner === undefined ? undefined : !inner;
  }
  if (filter.filters) {
    const decisive = filter.op === "or";
    const parts = filter.filters.map((part) => truthOf(part, key));
    if (parts.includes(decisive)) return decisive;
    return parts.includes(undefined) ? undefined : !decisive;
  }
  return key !== undefined && filter.column?.toLowerCase() === SHARD_KEY ? keyTruth(filter, key) : undefined;
}

interface Explained {
  Plan: { Plans: { "Relation Name": string }[] };
}

/** Takes the shards that cannot pass the filters out of the recorded EXPLAIN of all of them. */
export function pruned(recorded: Answer, question: Question, filters: Filter[]): Answer {
  const [explained] = JSON.parse(recorded.rows?.[0]?.["QUERY PLAN"] ?? "") as [Explained];
  const isKeySent = question.sql?.includes(`"${SHARD_KEY}"`);
  explained.Plan.Plans = explained.Plan.Plans.filter((scan) => {
    const key = scan["Relation Name"].slice(`${TABLE}_`.length);
    return truthOf({ op: "and", filters }, isKeySent ? key : undefined) !== false;
  });
  return { ...recorded, rows: [{ "QUERY PLAN": JSON.stringify([explained]) }] };
}
