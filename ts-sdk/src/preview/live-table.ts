import type { Core } from "../core/core.js";
import type { Answer, Planned, Question, Request, Round } from "../core/messages.js";
import { Connections } from "../dialogue/connections.js";
import { type Ask, Interview, type Reply } from "../dialogue/interview.js";
import { ShardwiseError } from "../errors.js";
import { type Edit, optionKey, plannedWriteRequest, readRequest, type SourceOptions } from "./edit.js";
import { refuseUneditable, staysFixed } from "./editable.js";
import type { LiveAnswers, LiveSource, SavedPlan } from "./messages.js";

/** The kinds of question that only look. Those that change a database never get as far as a connection. */
const LOOKING_KINDS = ["rows", "columns", "tables", "primaryKey", "table", "properties", "shardMap"];
const MOST_REMEMBERED = 5000;

interface Conversed<Result> {
  reply: Result;
  answers: Answer[];
}

/** A driver's own words may hold a secret, and planning needs only their state. */
function withoutDriverWords(answer: Answer): Answer {
  return answer.error ? { ...answer, error: { ...answer.error, message: "" } } : answer;
}

/** The source of `shardwise preview`. It holds the login, and runs only what the core asks in order to plan. */
export class LiveTable {
  private readonly fixed: SourceOptions;
  /** By the whole question, so that typing does not make the database count or sample again. */
  private readonly remembered = new Map<string, Reply>();
  private wasDescribed = false;

  constructor(
    private readonly core: Core,
    private readonly first: Request,
    private readonly target: string,
  ) {
    this.fixed = Object.fromEntries(Object.entries(first.options).filter(([name]) => staysFixed(name)));
  }

  /** Throws if there is no plan. Its answers serve the first page that is loaded. */
  async check(signal: AbortSignal): Promise<void> {
    await this.converse("plan", this.first, signal);
  }

  /** A page that is loaded again gets new answers. */
  async describe(signal: AbortSignal): Promise<LiveSource> {
    if (this.wasDescribed) this.remembered.clear();
    this.wasDescribed = true;
    const asked = await this.converse("plan", this.first, signal);
    const { request, answers } = this.core.call<SavedPlan>("savePlan", { request: this.first, answers: asked.answers });
    for (const name of Object.keys(request.options)) {
      // The user's own statement may hold a secret.
      if (optionKey(name) === "sessioninitstatement") request.options[name] = "***";
    }
    return { request, answers, target: this.target };
  }

  async answersFor(edit: Edit, signal: AbortSignal): Promise<LiveAnswers> {
    refuseUneditable(edit.options, this.fixed);
    if (edit.write && edit.write.table !== this.target) {
      const advice = "Name another with shardwise preview --to.";
      throw new ShardwiseError("OPTION_UNSUPPORTED", `the page can plan a write only to ${this.target}. ${advice}`);
    }
    const request = readRequest(this.fixed, edit);
    const read = await this.converse<Planned>("plan", request, signal);
    const writing = edit.write && plannedWriteRequest(request, edit.write, read.reply.plan.schema);
    const { answers } = writing ? await this.converse("write", writing, signal) : read;
    return { answers: answers.map(withoutDriverWords) };
  }

  private async converse<Result>(op: string, request: Request, signal: AbortSignal): Promise<Conversed<Result>> {
    const connections = new Connections(this.core, request, undefined);
    const interview = new Interview(connections, (question, ask) => this.answer(question, ask));
    const { answers } = interview;
    const stop = (): void => void connections.closeAll();
    signal.addEventListener("abort", stop);
    try {
      for (;;) {
        signal.throwIfAborted();
        const reply = this.core.call<Result & Partial<Round>>(op, { request, answers });
        if (!reply.questions) return { reply, answers };
        await interview.answer(reply as Round);
      }
    } finally {
      signal.removeEventListener("abort", stop);
      await connections.closeAll();
    }
  }

  private async answer(question: Question, ask: Ask): Promise<Reply> {
    if (!LOOKING_KINDS.includes(question.kind)) {
      throw new ShardwiseError("INTERNAL_ERROR", `a preview does not run a step of the kind ${question.kind}.`);
    }
    const key = JSON.stringify(question);
    const reply = this.remembered.get(key) ?? (await ask());
    if (this.remembered.size > MOST_REMEMBERED) this.remembered.clear();
    if (!reply.error) this.remembered.set(key, reply);
    return reply;
  }
}
