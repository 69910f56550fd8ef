import type { Core } from "../core/core.js";
import { newCore } from "../core/load.js";
import type { Answer, Planned, Request, Round } from "../core/messages.js";
import { Connections } from "../dialogue/connections.js";
import { Interview } from "../dialogue/interview.js";
import type { OnLog } from "../dialogue/log.js";

export interface Planning extends Planned {
  core: Core;
  request: Request;
  answers: Answer[];
  log: OnLog | undefined;
}

/** Runs the core's questions until it gives a plan. No connection stays open. */
export async function makePlan(request: Request, signal?: AbortSignal, log?: OnLog): Promise<Planning> {
  const core = await newCore();
  const connections = new Connections(core, request, log);
  const interview = new Interview(connections);
  const stop = (): void => void connections.closeAll();
  signal?.addEventListener("abort", stop);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { answers } = interview;
      const reply = core.call<Planned | Round>("plan", { request, answers });
      if ("plan" in reply) {
        log?.("info", core.call<{ text: string }>("planText", { plan: reply.plan }).text);
        return { ...reply, core, request, answers, log };
      }
      await interview.answer(reply);
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    await connections.closeAll();
  }
}
