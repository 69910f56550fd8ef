// A stand-in for a Kinetica cluster: a head and three workers on loopback, over one store. It is no server of the
// vendor's. test/python/test_kinetica_client.py checks it with the vendor's client.

import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

import { decode, encode } from "./avro.js";
import { Endpoints } from "./endpoints.js";
import { ENVELOPE, MESSAGES, type Path, type Request } from "./messages.js";
import { uncompress } from "./snappy.js";
import { makeStores, type Stores } from "./stores.js";

const USER = "admin";
const PASSWORD = "pässword:7";
/** The second was removed, and keeps its place. */
const WORKER_RANKS = [1, 3, 4];
const WORKER_PATHS = ["/insert/records", "/show/system/status"];

/** A request as a test sees it. `subject` is its statement or its table, and each record is in hexadecimal. */
export interface Seen {
  rank: number;
  host: string;
  path: string;
  subject: string;
  contentType: string;
  records: string[];
}

/** What befalls the next request whose path and subject, with a space between, match the expression. */
export interface Fault {
  on: string;
  /** So many that match pass first. */
  after?: number;
  /** One that is not carried out gets this error, or this HTTP status. */
  error?: string;
  status?: number;
  /** One that is carried out first waits, or another statement runs; and its reply is lost, or is these bytes. */
  delay?: number;
  meanwhile?: string;
  losesReply?: boolean;
  reply?: string;
}

function inKineticasWords(error: unknown): string {
  const words = (error as Error).message.replace(/no such table: (.*)/, "SqlEngine: Object '$1' not found");
  return words.replace(/no such column: (.*)/, "SqlEngine: Column '$1' not found in any table");
}

function refuse(response: ServerResponse, message: string): void {
  response.writeHead(400).end(encode(ENVELOPE, { status: "ERROR", message, data_type: "none" }));
}

export class StandIn {
  url = "";
  readonly login = { "database.username": USER, "database.password": PASSWORD };
  readonly endpoints = new Endpoints(WORKER_RANKS);
  readonly seen: Seen[] = [];
  readonly faults: Fault[] = [];
  /** The most requests that it has had at one time. */
  mostAtOnce = 0;
  private running = 0;
  private readonly servers: Server[] = [];

  private constructor(readonly stores: Stores | undefined) {}

  static async start({ tls = false } = {}): Promise<StandIn> {
    const standIn = new StandIn(tls ? makeStores() : undefined);
    for (let rank = 0; rank <= Math.max(...WORKER_RANKS); rank++) {
      standIn.endpoints.rankUrls.push(rank === 0 || WORKER_RANKS.includes(rank) ? await standIn.listen(rank) : []);
    }
    standIn.url = standIn.endpoints.rankUrls[0]?.[0] as string;
    return standIn;
  }

  get urlWithLogin(): string {
    return this.url.replace("//", `//${USER}:${encodeURIComponent(PASSWORD)}@`);
  }

  sql(statement: string): void {
    this.endpoints.answer("/execute/sql", { statement, offset: 0n, limit: 0n, options: {} } as Request);
  }

  async stop(): Promise<void> {
    for (const server of this.servers) server.closeAllConnections();
    await Promise.all(this.servers.map((server) => once(server.close(), "close")));
    if (this.stores) rmSync(this.stores.folder, { recursive: true, force: true });
  }

  /** For tests in another language. */
  toJSON(): object {
    return { url: this.url, login: this.login, stores: this.stores?.properties };
  }

  /** Gives the rank's two addresses. With TLS they have a path, as behind the vendor's proxy. */
  private async listen(rank: number): Promise<string[]> {
    const handle = (request: IncomingMessage, response: ServerResponse): void => {
      this.mostAtOnce = Math.max(this.mostAtOnce, ++this.running);
      this.serve(rank, request, response)
        .catch((error: unknown) => refuse(response, inKineticasWords(error)))
        .finally(() => this.running--);
    };
    const server = this.stores ? createSecureServer(this.stores.server, handle) : createServer(handle);
    this.servers.push(server.listen(0, "127.0.0.1"));
    await once(server, "listening");
    const { port } = server.address() as AddressInfo;
    const hosts = ["127.0.0.1", "localhost"];
    return hosts.map((host) => (this.stores ? `https://${host}:${port}/gpudb-${rank}` : `http://${host}:${port}`));
  }

  private async serve(rank: number, incoming: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const { authorization, host = "", "content-type": contentType = "" } = incoming.headers;
    const body = await buffer(incoming);
    // The vendor's client needs it.
    response.setHeader("x-request-time-secs", "0");
    const path = (incoming.url ?? "").slice(this.stores ? `/gpudb-${rank}`.length : 0) as Path | "/stand-in";
    if (path === "/stand-in") return response.end(this.control(body));
    if (authorization !== `Basic ${Buffer.from(`${USER}:${PASSWORD}`).toString("base64")}`) {
      return response.writeHead(401, { "WWW-Authenticate": 'Basic realm="stand-in"' }).end();
    }
    if (!(path in MESSAGES) || (rank > 0 && !WORKER_PATHS.includes(path)))
      return response.writeHead(404).end("Not Found");

    const request = decode<Request>(MESSAGES[path].request, contentType.endsWith("snappy") ? uncompress(body) : body);
    const subject = request.statement ?? request.table_name ?? "";
    const records = request.list?.map((bytes) => bytes.toString("hex")) ?? [];
    this.seen.push({ rank, host, path, subject, contentType, records });
    const fault = this.takeFault(`${path} ${subject}`);
    if (fault?.error) throw new Error(fault.error);
    if (fault?.status) return response.writeHead(fault.status).end();
    if (fault?.delay) await setTimeout(fault.delay, undefined, { ref: false });
    if (fault?.meanwhile) this.sql(fault.meanwhile);

    const data = encode(MESSAGES[path].reply, this.endpoints.answer(path, request));
    if (fault?.losesReply) return response.destroy();
    const reply = { status: "OK", data_type: `${path.slice(1).replaceAll("/", "_")}_response`, data };
    return response.end(fault?.reply === undefined ? encode(ENVELOPE, reply) : Buffer.from(fault.reply, "hex"));
  }

  /** Takes a list of faults, and gives what it has seen since the last call. */
  private control(body: Buffer): string {
    this.faults.push(...(JSON.parse(body.toString()) as Fault[]));
    return JSON.stringify(this.seen.splice(0));
  }

  private takeFault(request: string): Fault | undefined {
    const fault = this.faults.find(({ on }) => new RegExp(on).test(request));
    if (!fault?.after) return fault && this.faults.splice(this.faults.indexOf(fault), 1)[0];
    fault.after--;
    return undefined;
  }
}
