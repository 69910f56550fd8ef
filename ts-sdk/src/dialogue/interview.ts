import type { Answer, CatalogKind, Question, Round } from "../core/messages.js";
import type { Connection } from "../drivers/driver.js";
import { causeOf, type Connections } from "./connections.js";
import { inParallel } from "./in-parallel.js";

export type Reply = Omit<Answer, "id" | "endpoint">;

/** Answers a question on a connection. A driver's error is thrown. */
type Work = (connection: Connection, question: Question) => Promise<Reply>;

/** Takes a question to its database. A driver's error is the reply. */
export type Ask = (work?: Work) => Promise<Reply>;

/** Answers a question, with `ask` if that takes a connection. */
export type Responder = (question: Question, ask: Ask) => Promise<Reply>;

const askDatabase: Work = async (connection, { kind, setup, sql = "", names = [] }) => {
  for (const statement of setup) await connection.execute(statement);
  if (kind === "script") return {};
  if (kind === "columns") return { columns: await connection.columns(sql) };
  return { rows: await (kind === "rows" ? connection.rows(sql) : connection.catalog?.(kind as CatalogKind, names)) };
};

async function askOver(opening: Promise<Connection>, question: Question, work: Work): Promise<Reply> {
  let connection: Connection;
  try {
    connection = await opening;
  } catch (error) {
    return { error: causeOf(error, "connect") };
  }
  try {
    return await work(connection, question);
  } catch (error) {
    return { error: causeOf(error, "question") };
  } finally {
    // If this fails, the connection is broken, and the next question says so.
    for (const sql of question.teardown ?? []) await connection.execute(sql).catch(() => undefined);
  }
}

/** Makes the visits that the core asks for, and keeps the answers so far. */
export class Interview {
  readonly answers: Answer[] = [];
  private readonly kept = new Map<string, Connection>();
  /** Those that last only as long as their visit. */
  private readonly passing = new Set<Connection>();

  constructor(
    private readonly connections: Connections,
    private readonly respond: Responder = (_question, ask) => ask(),
  ) {}

  async answer({ questions, visits, mostConnections = Infinity }: Round): Promise<void> {
    const grouped = visits.map((places) => places.map((place) => questions[place] as Question));
    await inParallel(grouped, mostConnections, (own) => this.visit(own, mostConnections));
  }

  /** The one that an earlier question has opened. */
  connectionTo(endpoint: string): Connection {
    return this.kept.get(endpoint) as Connection;
  }

  /** Also cancels what is running. A later question that does not ask for a new connection fails. */
  async hangUp(): Promise<void> {
    await Promise.all([...this.kept.values(), ...this.passing].map((connection) => this.connections.close(connection)));
  }

  private async visit(questions: Question[], mostKept: number): Promise<void> {
    const first = questions[0] as Question;
    let opening: Promise<Connection> | undefined;
    const open = (): Promise<Connection> => (opening ??= this.open(first, mostKept));
    for (const question of questions) {
      this.record(question, await this.respond(question, (work = askDatabase) => askOver(open(), question, work)));
    }
    const connection = await opening?.catch(() => undefined);
    if (connection && this.passing.delete(connection)) await this.connections.close(connection);
  }

  private async open({ endpoint, reconnect }: Question, mostKept: number): Promise<Connection> {
    const earlier = this.kept.get(endpoint);
    if (earlier && !reconnect) return earlier;
    this.kept.delete(endpoint);
    if (earlier) await this.connections.close(earlier);
    const connection = await this.connections.connect(endpoint);
    if (this.kept.size < mostKept) this.kept.set(endpoint, connection);
    else this.passing.add(connection);
    return connection;
  }

  private record({ id, endpoint, memo }: Question, reply: Reply): void {
    const earlier = memo ? this.answers.findIndex((answer) => answer.id === id) : -1;
    if (earlier >= 0) this.answers.splice(earlier, 1);
    this.answers.push({ id, endpoint, ...(memo && { memo }), ...reply });
  }
}
