import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";

import type { Core } from "../core/core.js";
import { newCore } from "../core/load.js";
import type { Chunk, LoadTarget, PageRequest, ResultColumn, Row, ScanScript, SmallRequest } from "../core/messages.js";
import { type Connection, DriverError, type NextPage } from "./driver.js";
import { HttpClient, type HttpRequest, type HttpResponse, type HttpTarget } from "./http.js";

export interface KineticaTarget extends HttpTarget {
  driver: "kinetica";
  cleanupMilliseconds: number;
}

interface Answer {
  rows: Row[];
  columns: ResultColumn[];
  cause?: { state: string; message: string };
}

const NONCE_BYTES = 12;

/** Posts what the core makes, and hands the core what comes back. It can load several chunks at once. */
class KineticaConnection implements Connection {
  private readonly closing = new AbortController();
  /** What frees the server of the latest scan. */
  private cleanup: SmallRequest[] = [];
  private cleaning = Promise.resolve();

  constructor(
    private readonly client: HttpClient,
    private readonly core: Core,
    private readonly cleanupMilliseconds: number,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  async execute(sql: string): Promise<void> {
    await this.ask({ kind: "script", sql });
  }

  async rows(sql: string): Promise<Row[]> {
    return (await this.ask({ kind: "rows", sql })).rows;
  }

  async columns(sql: string): Promise<ResultColumn[]> {
    return (await this.ask({ kind: "columns", sql })).columns;
  }

  async catalog(kind: string, names: string[]): Promise<Row[]> {
    return (await this.ask({ kind, names })).rows;
  }

  async *scan({ sql }: ScanScript, nextPage: NextPage): AsyncIterable<Uint8Array> {
    const nonce = randomBytes(NONCE_BYTES).toString("hex");
    for (;;) {
      const { request, cleanup }: PageRequest = nextPage({ sql, nonce });
      this.cleanup = cleanup;
      const { status, body } = await this.post(request, this.closing.signal);
      yield new Uint8Array(Int32Array.of(status, body.length).buffer);
      if (body.length > 0) yield body;
    }
  }

  endScan(): void {
    const signal = AbortSignal.timeout(this.cleanupMilliseconds);
    // The server drops what is left by itself, in time.
    const posts = this.cleanup.splice(0).map((request) => this.post(request, signal).catch(() => undefined));
    this.cleaning = Promise.all([this.cleaning, ...posts]).then(() => undefined);
  }

  async load(target: LoadTarget, { bytes, rows }: Chunk): Promise<void> {
    const response = await this.client.post(target as LoadTarget & HttpRequest, bytes, this.closing.signal);
    this.answerFrom({ kind: "load", rows }, response);
  }

  close(): Promise<void> {
    this.closing.abort();
    this.endScan();
    return this.cleaning;
  }

  private post(request: SmallRequest, signal: AbortSignal): Promise<HttpResponse> {
    return this.client.post(request, Buffer.from(request.body, "hex"), signal);
  }

  private async ask(question: object): Promise<Answer> {
    const request = this.core.call<SmallRequest>("http", { question });
    return this.answerFrom(question, await this.post(request, this.closing.signal));
  }

  private answerFrom(question: object, { status, body }: HttpResponse): Answer {
    const answer = this.core.call<Answer>("http", { question, response: { status, body: body.toString("hex") } });
    if (answer.cause) throw new DriverError(answer.cause.state, answer.cause.message);
    return answer;
  }
}

export async function connectKinetica(target: KineticaTarget): Promise<Connection> {
  return new KineticaConnection(await HttpClient.open(target), await newCore(), target.cleanupMilliseconds);
}
