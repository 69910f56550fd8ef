import type { Request } from "../../src/core/messages.js";
import { ShardwiseError } from "../../src/errors.js";
import type { Caller } from "../core.js";
import { Conversation, LackingAnswer } from "../planning.js";
import type { Source } from "../sources/source.js";

const NOT_ASKED = "a script cannot ask the database. Make this change in the SELECT or the options.";

function lacking(error: LackingAnswer, source: Source | undefined): ShardwiseError {
  return new ShardwiseError("CONNECTION_FAILED", source?.ask ? NOT_ASKED : error.message);
}

function failureOf(error: unknown, source: Source | undefined): object {
  const failure = error instanceof LackingAnswer ? lacking(error, source) : error;
  if (!(failure instanceof ShardwiseError)) throw error;
  return { code: failure.code, message: failure.message, retryable: failure.retryable };
}

/**
 * The core's JSON call, from text to text. A source, if one is given, answers the questions of a plan, and adds to
 * `caveats` where a database would answer otherwise.
 */
export function exchangeWith(core: Caller, source?: Source, caveats?: Set<string>): (call: string) => string {
  return (call) => {
    const { op, ...members } = JSON.parse(call) as { op: string; request: Request };
    try {
      const isAnswered = source && op === "plan";
      return JSON.stringify(
        isAnswered ? new Conversation(core, source, caveats).run(op, members.request) : core.call(op, members),
      );
    } catch (error) {
      return JSON.stringify({ error: failureOf(error, source) });
    }
  };
}
