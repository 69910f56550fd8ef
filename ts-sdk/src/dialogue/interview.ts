import type { Answer, CatalogKind, Question } from "../core/messages.js";
import type { Connection } from "../drivers/driver.js";
import { causeOf, type Connections } from "./connections.js";
import { inParallel } from "./in-parallel.js";

/** How many endpoints a read asks at once, and how many stay connected between rounds. */
const MOST_CONNECTIONS = 8;

export type Reply = Omit<Answer, "id" | "endpoint">;

/** Answers a question on a connection. A driver's error is thrown. */
export type Responder = (connection: Connection, question: Question) => Promise<Reply>;

export const askDatabase: Responder = async (connection, { kind, setup, sql = "", names = [] }) => {
  for (const statement of setup) await connection.execute(statement);
  if (kind === "script") return {};
  if (kind === "columns") return { columns: await connection.columns(sql) };
  return { rows: await (kind === "rows" ? connection.rows(sql) : connection.catalog?.(kind as CatalogKind, names)) };
};

export function byEndpoint(questions: Question[]): [string, Question[]][] {
  const groups = new Map<string, Question[]>();
  for (const question of questions) {
    if (!groups.has(question.endpoint)) groups.set(question.endpoint, []);
    groups.get(question.endpoint)?.push(question);
  }
  return [...groups];
}

/** The core's questions and their answers so far. An endpoint's questions share a connection. */
export class Interview {
  readonly answers: Answer[] = [];
  private readonly kept = new Map<string, Connection>();

  constructor(
    private readonly connections: Connections,
    private readonly respond: Responder = askDatabase,
    /** A write's transactions last from one question to the next, so it keeps all. */
    private readonly mostKept = MOST_CONNECTIONS,
  ) {}

  async answer(questions: Question[]): Promise<void> {
    await inParallel(byEndpoint(questions), MOST_CONNECTIONS, ([endpoint, own]) => this.answerAt(endpoint, own));
  }

  /** The one that an earlier question has opened. */
  connectionTo(endpoint: string): Connection {
    return this.kept.get(endpoint) as Connection;
  }

  /** For a question that the host answers without the database. */
  record({ id, endpoint, memo }: Question, reply: Reply): void {
    const earlier = memo ? this.answers.findIndex((answer) => answer.id === id) : -1;
    if (earlier >= 0) this.answers.splice(earlier, 1);
    this.answers.push({ id, endpoint, ...(memo && { memo }), ...reply });
  }

  /** Also cancels what is running. A later question that does not ask for a new connection fails. */
  async hangUp(): Promise<void> {
    await Promise.all([...this.kept.values()].map((connection) => this.connections.close(connection)));
  }

  private async answerAt(endpoint: string, questions: Question[]): Promise<void> {
    let connection = this.kept.get(endpoint);
    if (connection && questions.some((question) => question.reconnect)) {
      this.kept.delete(endpoint);
      await this.connections.close(connection);
    }
    try {
      connection = this.kept.get(endpoint) ?? (await this.connections.connect(endpoint));
    } catch (error) {
      for (const question of questions) this.record(question, { error: causeOf(error, "connect") });
      return;
    }
    if (this.kept.size < this.mostKept) this.kept.set(endpoint, connection);
    for (const question of questions) this.record(question, await this.ask(connection, question));
    if (!this.kept.has(endpoint)) await this.connections.close(connection);
  }

  private async ask(connection: Connection, question: Question): Promise<Reply> {
    try {
      return await this.respond(connection, question);
    } catch (error) {
      return { error: causeOf(error, "question") };
    } finally {
      // If this fails, the connection is broken, and the next question says so.
      for (const sql of question.teardown ?? []) await connection.execute(sql).catch(() => undefined);
    }
  }
}
