import type { Request } from "../../src/core/messages.js";
import { ShardwiseError } from "../../src/errors.js";
import type { Caller } from "../core.js";
import { Conversation, LackingAnswer } from "../planning.js";
import type { Source } from "../sources/source.js";

function failureOf(error: unknown): object {
  const failure = error instanceof LackingAnswer ? new ShardwiseError("CONNECTION_FAILED", error.message) : error;
  if (!(failure instanceof ShardwiseError)) throw error;
  return { code: failure.code, message: failure.message, retryable: failure.retryable };
}

/** The core's JSON call, from text to text. A source, if one is given, answers the questions of a plan. */
export function exchangeWith(core: Caller, source?: Source): (call: string) => string {
  return (call) => {
    const { op, ...members } = JSON.parse(call) as { op: string; request: Request };
    try {
      const isAnswered = source && op === "plan";
      return JSON.stringify(
        isAnswered ? new Conversation(core, source).run(op, members.request) : core.call(op, members),
      );
    } catch (error) {
      return JSON.stringify({ error: failureOf(error) });
    }
  };
}
