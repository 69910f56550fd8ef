import { hostname } from "node:os";

import { newCore } from "../core/load.js";
import type { Question } from "../core/messages.js";
import type { Reply } from "../dialogue/interview.js";
import { logger } from "../dialogue/log.js";
import { hostOptions, thisHost } from "../dialogue/request.js";
import { Conversation, resultOf } from "../dialogue/conversation.js";

export interface JobReport {
  job: string;
  table: string;
  started: string;
  workingTables: string[];
  outcome: "running" | "dead" | "finished" | "removed" | "left" | "failed";
  detail: string;
}

export interface Wanted {
  listOnly?: boolean;
  job?: string;
}

/** Signal 0 only asks. Another user's process refuses it, and exists all the same. */
function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

function answerHere(question: Question): Promise<Reply> | undefined {
  if (question.kind !== "process") return undefined;
  return Promise.resolve({ rows: [{ running: String(isRunning(question.process ?? process.pid)) }] });
}

/** Finishes or removes what killed writes have left in a database. */
export async function recover(options: Record<string, unknown>, wanted: Wanted): Promise<JobReport[]> {
  const request = { host: thisHost(), options: hostOptions(options), recover: { ...wanted, machine: hostname() } };
  const conversation = new Conversation(await newCore(), request, { answerHere, log: logger() });
  return resultOf(await conversation.run<JobReport[]>("recover"), conversation.interruption);
}
