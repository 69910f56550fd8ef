import type { Core } from "../core/core.js";
import type { Cause, Request, Stage } from "../core/messages.js";
import { connect, type Target } from "../drivers/connect.js";
import { type Connection, DriverError } from "../drivers/driver.js";
import { type OnLog, withLogging } from "./log.js";

/** The connection was made, and `sessionInitStatement` failed on it. */
class InitError extends DriverError {
  constructor(error: DriverError) {
    super(error.state, error.message, error.number, error.more);
  }
}

/** A driver's error from one of the several databases that a question reaches. */
export class ErrorAt extends DriverError {
  constructor(
    readonly endpoint: string,
    error: DriverError,
  ) {
    super(error.state, error.message, error.number, error.more);
  }
}

/** Lets only a driver's errors through as causes, and throws any other again. */
export function causeOf(error: unknown, stage: Stage): Cause {
  if (!(error instanceof DriverError)) throw error;
  return {
    stage: error instanceof InitError ? "init" : stage,
    state: error.state,
    number: error.number,
    ...error.more,
    message: error.message,
    ...(error instanceof ErrorAt && { endpoint: error.endpoint }),
  };
}

/** The connections of one planning, read or write, so that all of them can be closed at once. */
export class Connections {
  private readonly open = new Set<Connection>();
  private closed = false;

  constructor(
    private readonly core: Core,
    private readonly request: Request,
    private readonly log: OnLog | undefined,
  ) {}

  async connect(endpoint: string): Promise<Connection> {
    const target = this.core.call<Target>("connection", { request: this.request, endpoint });
    const bare = await connect(target);
    const connection = this.log ? withLogging(bare, endpoint, this.log) : bare;
    this.open.add(connection);
    if (this.closed) {
      await this.close(connection);
      throw new DriverError("57014", "the read was stopped");
    }
    for (const sql of target.setup) {
      // The user's own statement may hold a secret.
      this.log?.("debug", `${endpoint}: (sessionInitStatement)`);
      await bare.execute(sql).catch((error: unknown) => {
        throw error instanceof DriverError ? new InitError(error) : error;
      });
    }
    return connection;
  }

  async close(connection: Connection): Promise<void> {
    await connection.close();
    this.open.delete(connection);
  }

  async closeAll(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.open].map((connection) => this.close(connection)));
  }
}
