import type { Core } from "../core/core.js";
import { newCore } from "../core/load.js";
import type { Answer, Planned, Question, Request } from "../core/messages.js";
import type { Connection } from "../drivers/driver.js";
import { causeOf, Connections } from "./connections.js";
import { inParallel } from "./in-parallel.js";

/** How many endpoints are asked at once, and how many stay connected between rounds. */
const MOST_CONNECTIONS = 8;

export interface Planning extends Planned {
  core: Core;
  request: Request;
  answers: Answer[];
}

async function ask(connection: Connection, question: Question): Promise<Answer> {
  const { id, endpoint } = question;
  try {
    for (const sql of question.setup) await connection.execute(sql);
    if (question.kind === "columns") return { id, endpoint, columns: await connection.columns(question.sql) };
    return { id, endpoint, rows: await connection.rows(question.sql) };
  } catch (error) {
    return { id, endpoint, error: causeOf(error, "question") };
  } finally {
    // If this fails, the connection is broken, and the next question says so.
    for (const sql of question.teardown) await connection.execute(sql).catch(() => undefined);
  }
}

class Interview {
  readonly answers: Answer[] = [];
  private readonly kept = new Map<string, Connection>();

  constructor(private readonly connections: Connections) {}

  async answer(questions: Question[]): Promise<void> {
    const endpoints = [...new Set(questions.map((question) => question.endpoint))];
    await inParallel(endpoints, MOST_CONNECTIONS, (endpoint) =>
      this.answerAt(
        endpoint,
        questions.filter((question) => question.endpoint === endpoint),
      ),
    );
  }

  private async answerAt(endpoint: string, questions: Question[]): Promise<void> {
    let connection: Connection;
    try {
      connection = this.kept.get(endpoint) ?? (await this.connections.connect(endpoint));
    } catch (error) {
      for (const { id } of questions) this.answers.push({ id, endpoint, error: causeOf(error, "connect") });
      return;
    }
    for (const question of questions) this.answers.push(await ask(connection, question));
    if (this.kept.has(endpoint) || this.kept.size < MOST_CONNECTIONS) this.kept.set(endpoint, connection);
    else await this.connections.close(connection);
  }
}

/** Runs the core's questions until it gives a plan. No connection stays open. */
export async function makePlan(request: Request, signal?: AbortSignal): Promise<Planning> {
  const core = await newCore();
  const connections = new Connections(core, request);
  const interview = new Interview(connections);
  const stop = (): void => void connections.closeAll();
  signal?.addEventListener("abort", stop);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { answers } = interview;
      const reply = core.call<Planned | { questions: Question[] }>("plan", { request, answers });
      if ("plan" in reply) return { ...reply, core, request, answers };
      await interview.answer(reply.questions);
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    await connections.closeAll();
  }
}
