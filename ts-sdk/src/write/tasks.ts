import { hostname } from "node:os";

import { newCore } from "../core/load.js";
import type { Question, Request, Row } from "../core/messages.js";
import type { OnLog } from "../dialogue/log.js";
import { Conversation } from "../dialogue/conversation.js";
import { type Feed, loaderOf } from "./load.js";

export type TasksQuestion = Question & { lagsToStart: number[] };

/** Rejects when the signal aborts, as the data's own stream may wait for long. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** The tasks of one write, which share its rows. Another starts whenever the database keeps them waiting. */
export class Tasks {
  private readonly running: Promise<void>[] = [];
  private readonly results: Row[] = [];
  private readonly failure = new AbortController();
  private lags = 0;

  constructor(
    private readonly request: Request,
    private readonly question: TasksQuestion,
    private readonly feed: Omit<Feed, "lags">,
    private readonly log: OnLog | undefined,
  ) {}

  /** It settles only when every task has closed its connection. */
  async run(signal: AbortSignal | undefined): Promise<Row[]> {
    const stop = (): void => this.failure.abort(signal?.reason);
    signal?.addEventListener("abort", stop);
    this.start();
    for (const task of this.running) await task;
    signal?.removeEventListener("abort", stop);
    this.failure.signal.throwIfAborted();
    return this.results;
  }

  private start(): void {
    this.running.push(this.runTask(this.running.length).catch((error: unknown) => this.failure.abort(error)));
  }

  private lagged(): void {
    if (this.question.lagsToStart.includes(++this.lags)) this.start();
  }

  private async runTask(index: number): Promise<void> {
    const { signal } = this.failure;
    const feed: Feed = {
      next: (script, core) => untilAborted(this.feed.next(script, core), signal),
      sent: this.feed.sent,
      lags: () => this.lagged(),
    };
    const request = { ...this.request, write: { ...this.request.write, isTask: true } };
    const task = { script: this.question.script, index, host: hostname() };
    const conversation = new Conversation(await newCore(), request, { load: loaderOf(feed), signal, log: this.log });
    try {
      const { result } = await conversation.run<Row>("writeTask", { task });
      this.results.push(result as Row);
    } catch (error) {
      throw conversation.interruption ? conversation.interruption.error : error;
    }
  }
}
