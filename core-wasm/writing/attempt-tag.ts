import { Json } from "../json/json";

// Where a failed attempt's rows cannot be undone, each row is tagged with its task and its attempt.

/** A first attempt's tag is the number of its task. */
export const FIRST_RETRY_TAG: i64 = 1 << 32;

export function tagOf(task: Json): i64 {
  const attempt = task.getFlag("isRetry") ? max(task.getInteger("attempt"), 1) : 0;
  return FIRST_RETRY_TAG * attempt + max(task.getInteger("index"), 0);
}

export function taskOfTag(tag: i64): i64 {
  return tag % FIRST_RETRY_TAG;
}
