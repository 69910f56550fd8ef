import { setTimeout as delay } from "node:timers/promises";

import type { CatalogKind, Chunk, LoadTarget, ResultColumn, Row, ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, messageOf } from "./driver.js";

// A connection whose driver runs in another thread or process. Commands are answered in order.

export type Command<Target> =
  | { op: "open"; target: Target }
  | { op: "execute" | "rows" | "columns"; sql: string }
  | { op: "scan"; script: ScanScript }
  | { op: "load"; script: LoadTarget; chunk: Chunk }
  | { op: "catalog"; kind: CatalogKind; names: string[] }
  | { op: "next" | "close" };

export interface Reply {
  result?: unknown;
  error?: { state: string; message: string; number: number };
}

/** The thread or process, as seen from here. */
export interface Peer<Target> {
  send(command: Command<Target>): void;
  listen(onReply: (reply: Reply) => void, onEnd: (reason: string) => void): void;
  /** After it has closed, or has had its time to. */
  dismiss(): void;
}

const CLOSE_MILLISECONDS = 1000;

export function errorReply(error: unknown): Reply {
  const { state, number } = error instanceof DriverError ? error : { state: "", number: 0 };
  return { error: { state, number, message: messageOf(error) } };
}

class RemoteConnection<Target> implements Connection {
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private ended: Reply | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly peer: Peer<Target>) {
    peer.listen(
      (reply) => this.waiting.shift()?.(reply),
      (reason) => this.end(reason),
    );
  }

  async send<Result>(command: Command<Target>): Promise<Result> {
    if (!this.ended) this.peer.send(command);
    const { error, result } = this.ended ?? (await new Promise<Reply>((resolve) => this.waiting.push(resolve)));
    if (error) throw new DriverError(error.state, error.message, error.number);
    return result as Result;
  }

  execute(sql: string): Promise<void> {
    return this.send({ op: "execute", sql });
  }

  rows(sql: string): Promise<Row[]> {
    return this.send({ op: "rows", sql });
  }

  columns(sql: string): Promise<ResultColumn[]> {
    return this.send({ op: "columns", sql });
  }

  async *scan(script: ScanScript): AsyncGenerator<Uint8Array> {
    await this.send({ op: "scan", script });
    let ahead = this.send<Uint8Array>({ op: "next" });
    for (;;) {
      const chunk = await ahead;
      // The peer reads the next chunk while this one is decoded. Nobody may wait for the last.
      ahead = this.send({ op: "next" });
      ahead.catch(() => undefined);
      yield chunk;
    }
  }

  endScan(): void {
    // The peer ends its statement by itself at the last row.
  }

  load(script: LoadTarget, chunk: Chunk): Promise<void> {
    return this.send({ op: "load", script, chunk });
  }

  catalog(kind: CatalogKind, names: string[]): Promise<Row[]> {
    return this.send({ op: "catalog", kind, names });
  }

  close(): Promise<void> {
    return (this.closing ??= this.closePeer());
  }

  private async closePeer(): Promise<void> {
    const closed = this.send({ op: "close" }).catch(() => undefined);
    await Promise.race([closed, delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
    this.peer.dismiss();
    this.end("the connection is closed");
  }

  private end(reason: string): void {
    const ended = (this.ended ??= errorReply(new DriverError(CONNECTION_FAILURE, reason)));
    for (const resolve of this.waiting.splice(0)) resolve(ended);
  }
}

export async function connectRemote<Target>(peer: Peer<Target>, target: Target): Promise<Connection> {
  const connection = new RemoteConnection(peer);
  try {
    await connection.send({ op: "open", target });
  } catch (error) {
    await connection.close();
    throw error;
  }
  return connection;
}
