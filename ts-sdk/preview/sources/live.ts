import type { Answer, Failure } from "../../src/core/messages.js";
import { ShardwiseError } from "../../src/errors.js";
import { type Edit, plannedWriteRequest, readRequest } from "../../src/preview/edit.js";
import { refuseUneditable, staysFixed } from "../../src/preview/editable.js";
import type { LiveAnswers, LiveSource } from "../../src/preview/messages.js";
import type { Caller } from "../core.js";
import { draftOf } from "../editing/draft-of.js";
import { ofTheWrite } from "../planning.js";
import { KnownAnswers } from "./known-answers.js";
import type { Source } from "./source.js";

async function replyOf<Reply>(response: Response): Promise<Reply> {
  const reply = (await response.json()) as (Reply & { error?: Failure }) | null;
  if (reply?.error) throw new ShardwiseError(reply.error.code, reply.error.message);
  return reply as Reply;
}

async function post(edit: Edit, signal: AbortSignal): Promise<Answer[]> {
  const response = await fetch("answers", { method: "POST", body: JSON.stringify(edit), signal }).catch(() => {
    throw new ShardwiseError("CONNECTION_FAILED", "shardwise preview has ended. Start it, and open its new address.");
  });
  if (!response.ok) throw new ShardwiseError("REQUEST_INVALID", await response.text());
  return (await replyOf<LiveAnswers>(response)).answers;
}

/** Undefined if the page is a file, or on a server of static files, or the command was given no source. */
async function describedSource(): Promise<LiveSource | undefined> {
  const response = location.protocol === "http:" ? await fetch("source").catch(() => undefined) : undefined;
  if (!response?.ok || response.headers.get("content-type") !== "application/json") return undefined;
  return (await replyOf<LiveSource | null>(response)) ?? undefined;
}

export async function liveSource(core: Caller): Promise<Source | undefined> {
  const described = await describedSource();
  const known = new KnownAnswers(core);
  const first = described && known.learnRead(described.request, described.answers);
  if (!described || !first) return undefined;
  const { options, from, start } = draftOf(described.request, first, staysFixed);
  return {
    options,
    from,
    start,
    title: `Live: ${from}`,
    about: "A live table. shardwise preview keeps the login, and asks the database only what the core needs to plan.",
    targets: [[described.target, "only planned"]],
    supply: (question) => known.supply(question),
    whyLacking: ({ id }) => `shardwise preview gave no answer to the core's question "${id}". Reload the page.`,
    check: (edit) => refuseUneditable(edit.options, options),
    async ask(edit, signal) {
      const request = readRequest(options, edit);
      const read = known.learnRead(request, await post({ ...edit, write: undefined }, signal));
      if (!read || !edit.write) return;
      try {
        known.learnWrite(plannedWriteRequest(request, edit.write, read.schema), await post(edit, signal));
      } catch (error) {
        throw ofTheWrite(error);
      }
    },
  };
}
