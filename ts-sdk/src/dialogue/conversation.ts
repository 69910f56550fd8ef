import type { Core } from "../core/core.js";
import type { Failure, LoadScript, Question, Request, Round, Row } from "../core/messages.js";
import type { Connection } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import { Connections } from "./connections.js";
import { type Ask, Interview, type Reply } from "./interview.js";
import type { OnLog } from "./log.js";

export interface Ending<Result> {
  result?: Result;
  failure?: Failure;
  /** Whether the failure comes before an error that stopped the work. */
  isUrgent?: boolean;
  warnings?: string[];
}

/** What the core is told of a failure that is not the database's. */
function failureOf(error: unknown): Failure {
  if (!(error instanceof ShardwiseError)) return { code: "STOPPED", message: "STOPPED: the write was stopped." };
  return { code: error.code, message: error.message, retryable: error.retryable };
}

/** Answers a write's `load` question, over the connections that are open. */
export type Loader = (core: Core, connectionTo: (endpoint: string) => Connection, script: LoadScript) => Promise<Row>;

export interface Parts {
  load?: Loader;
  /** Answers the questions of the kinds that need no connection, and gives `undefined` for the others. */
  answerHere?: (question: Question) => Promise<Reply> | undefined;
  signal?: AbortSignal;
  log?: OnLog;
}

/** Calls one operation of the core, and does what it asks, until it has an ending. */
export class Conversation {
  /** An error from outside the database, which the core cleaned up after. */
  interruption: { error: unknown } | undefined;
  private readonly connections: Connections;
  private readonly interview: Interview;
  private isEnding = false;

  constructor(
    private readonly core: Core,
    private readonly request: Request,
    private readonly parts: Parts,
  ) {
    this.connections = new Connections(core, request, parts.log);
    this.interview = new Interview(this.connections, (question, ask) => this.answer(question, ask));
  }

  async run<Result>(op: string, members: object = {}): Promise<Ending<Result>> {
    const { signal } = this.parts;
    const stop = (): void => void (this.isEnding || this.interview.hangUp());
    signal?.addEventListener("abort", stop);
    try {
      for (;;) {
        const call = { request: this.request, answers: this.interview.answers, ...members };
        const reply = this.core.call<Ending<Result> | Round>(op, call);
        if (!("questions" in reply)) return reply;
        await this.interview.answer(reply);
      }
    } finally {
      signal?.removeEventListener("abort", stop);
      await this.connections.closeAll();
    }
  }

  private async answer(question: Question, ask: Ask): Promise<Reply> {
    this.isEnding = question.ending === true;
    try {
      if (question.planText) this.parts.log?.("info", question.planText);
      if (!this.isEnding) this.parts.signal?.throwIfAborted();
      return await (this.parts.answerHere?.(question) ?? this.answerThere(question, ask));
    } catch (error) {
      this.interruption ??= { error };
      return { failure: failureOf(error) };
    }
  }

  private answerThere(question: Question, ask: Ask): Promise<Reply> {
    const { load } = this.parts;
    if (question.kind !== "load" || !load) return ask();
    const connectionTo = (endpoint: string): Connection => this.interview.connectionTo(endpoint);
    return ask(async () => ({ rows: [await load(this.core, connectionTo, question.script as never)] }));
  }
}

/** Gives the result, or throws what went wrong first. */
export function resultOf<Result>(ending: Ending<Result>, interruption: { error: unknown } | undefined): Result {
  const { result, failure } = ending;
  if (!failure) return result as Result;
  const isForeign = interruption && !(interruption.error instanceof ShardwiseError);
  if (isForeign && !ending.isUrgent) throw interruption.error;
  throw new ShardwiseError(failure.code, failure.message, failure.retryable);
}
