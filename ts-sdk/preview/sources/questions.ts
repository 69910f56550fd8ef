// Most of the core's questions have one answer for a table. These few depend on the filter or on the split key.

import type { Question } from "../../src/core/messages.js";

/** Without the part that keeps the shards of one database apart. */
export function bareId({ id }: Pick<Question, "id">): string {
  return id.slice(id.lastIndexOf("/") + 1);
}

export function asksForEstimate(question: Question): boolean {
  return bareId(question) === "estimate";
}

export function asksForPruning(question: Question): boolean {
  return bareId(question).startsWith("pruning");
}

/** One of a series, each for the key at some place in the order. */
export function asksForOneKey(question: Question): boolean {
  return /^key\d+$/.test(bareId(question));
}

export function asksAboutKey(question: Question): boolean {
  return asksForOneKey(question) || ["keys", "range", "probes"].includes(bareId(question));
}

/** The column that such a question is about, which its statement names before any other. */
export function keyOf({ sql = "" }: Question): string {
  return /"(?:[^"]|"")+"|`(?:[^`]|``)+`|\browid\b/.exec(sql)?.[0] ?? "";
}
