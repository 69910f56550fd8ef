import { setTimeout as delay } from "node:timers/promises";
import { Worker } from "node:worker_threads";

import type { ResultColumn, Row, ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, messageOf } from "./driver.js";

export interface SqliteTarget {
  driver: "sqlite";
  path: string;
  busyMilliseconds: number;
}

export type SqliteCommand =
  | { op: "open"; path: string; busyMilliseconds: number }
  | { op: "execute" | "rows" | "scan"; sql: string }
  | { op: "next" | "close" };

export interface SqliteReply {
  result?: unknown;
  error?: string;
}

const CLOSE_MILLISECONDS = 1000;
/** Rows die young, and V8's default would let each thread grow by some 50 MB before collecting. */
const YOUNG_GENERATION_MEGABYTES = 4;

class SqliteConnection implements Connection {
  private readonly worker = new Worker(new URL("./sqlite-worker.js", import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
  });
  private readonly waiting: ((reply: SqliteReply) => void)[] = [];
  private stopped: string | undefined;
  private closing: Promise<void> | undefined;

  constructor() {
    this.worker.on("message", (reply: SqliteReply) => this.waiting.shift()?.(reply));
    this.worker.on("error", (error) => this.stop(messageOf(error)));
    this.worker.on("exit", () => this.stop("the connection is closed"));
  }

  async send<Result>(command: SqliteCommand): Promise<Result> {
    if (this.stopped !== undefined) throw new DriverError(CONNECTION_FAILURE, this.stopped);
    this.worker.postMessage(command);
    const reply = await new Promise<SqliteReply>((resolve) => this.waiting.push(resolve));
    if (reply.error !== undefined) throw new DriverError("", reply.error);
    return reply.result as Result;
  }

  execute(sql: string): Promise<void> {
    return this.send({ op: "execute", sql });
  }

  rows(sql: string): Promise<Row[]> {
    return this.send({ op: "rows", sql });
  }

  columns(): Promise<ResultColumn[]> {
    return Promise.reject(new DriverError("0A000", "SQLite's columns are read from its catalog"));
  }

  async *scan(script: ScanScript): AsyncGenerator<Uint8Array> {
    await this.send({ op: "scan", sql: script.sql });
    let ahead = this.send<Uint8Array>({ op: "next" });
    for (;;) {
      const chunk = await ahead;
      // The thread reads the next chunk while this one is decoded. Nobody may wait for the last.
      ahead = this.send({ op: "next" });
      ahead.catch(() => undefined);
      yield chunk;
    }
  }

  endScan(): void {
    // The thread ends its statement by itself at the last row.
  }

  close(): Promise<void> {
    return (this.closing ??= this.end());
  }

  /** The driver cannot interrupt a statement, and killing its thread could crash the process. */
  private async end(): Promise<void> {
    const done = this.send({ op: "close" }).catch(() => undefined);
    await Promise.race([done, delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
    this.worker.unref();
    this.stop("the connection is closed");
  }

  private stop(reason: string): void {
    this.stopped ??= reason;
    for (const resolve of this.waiting.splice(0)) resolve({ error: reason });
  }
}

export async function connectSqlite(target: SqliteTarget): Promise<Connection> {
  const connection = new SqliteConnection();
  try {
    await connection.send({ op: "open", path: target.path, busyMilliseconds: target.busyMilliseconds });
  } catch (error) {
    await connection.close();
    throw error;
  }
  return connection;
}
