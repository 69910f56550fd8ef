import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

import { messageOf } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import { checkedEdit } from "./checked-edit.js";
import type { LiveTable } from "./live-table.js";
import { pageFiles } from "./page-files.js";

const LOOPBACK = "127.0.0.1";
const TOKEN_BYTES = 16;
const LARGEST_BODY = 1 << 20;
/** The page has its own policy. A frame's can only be a header. */
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

function send(response: ServerResponse, status: number, contentType: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, "content-type": contentType }).end(body);
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  send(response, status, "text/plain; charset=utf-8", `${reason}\n`);
}

/** Sends what the work gives, or its coded error. The work stops if the page no longer waits for it. */
async function sendResult(response: ServerResponse, work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  const abandoned = new AbortController();
  response.on("close", () => abandoned.abort());
  try {
    send(response, 200, "application/json", JSON.stringify(await work(abandoned.signal)));
  } catch (error) {
    if (!(error instanceof ShardwiseError)) throw error;
    send(response, 200, "application/json", JSON.stringify({ error: { code: error.code, message: error.message } }));
  }
}

/** Serves the page under a path that only its starter knows, to this machine alone. */
export class PreviewServer {
  private readonly token = randomBytes(TOKEN_BYTES).toString("hex");
  private readonly files = pageFiles();
  private readonly server = createServer((request, response) => {
    this.serve(request, response).catch((error: unknown) => {
      if (response.destroyed) return;
      console.error(`INTERNAL_ERROR: ${messageOf(error)}. This is a fault in Shardwise: please report it.`);
      refuse(response, 500, "The terminal of shardwise preview says what went wrong.");
    });
  });

  constructor(private readonly table: LiveTable | undefined) {}

  /** Gives the page's address. With 0, any free port serves. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      throw new ShardwiseError("USAGE", `cannot listen on port ${port}: ${messageOf(error)}. Give another --port.`);
    }
    return `http://${LOOPBACK}:${this.port}/${this.token}/`;
  }

  async close(): Promise<void> {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  private get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Another site can point its own name at this machine, but a browser then sends that name. */
  private isOwnSite({ headers }: IncomingMessage): boolean {
    const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${this.port}`).host);
    const isOwnOrigin = headers.origin === undefined || headers.origin === `http://${headers.host}`;
    return hosts.includes(headers.host ?? "") && isOwnOrigin;
  }

  private isToken(given: string): boolean {
    const [theirs, ours] = [Buffer.from(given), Buffer.from(this.token)];
    return theirs.length === ours.length && timingSafeEqual(theirs, ours);
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, token = "", name] = /^\/([^/?]*)\/([^?]*)/.exec(request.url ?? "") ?? [];
    if (!this.isOwnSite(request) || !this.isToken(token)) {
      return refuse(response, 403, "Open the whole address that shardwise preview printed.");
    }
    const { table } = this;
    if (request.method === "POST" && name === "answers" && table) {
      const isSmall = Number(request.headers["content-length"]) <= LARGEST_BODY;
      if (!isSmall) return refuse(response, 413, "The request is too large.");
      return sendResult(response, async (signal) => table.answersFor(checkedEdit(await text(request)), signal));
    }
    if (request.method !== "GET") return refuse(response, 405, "That method is not served here.");
    if (name === "source") return sendResult(response, async (signal) => (await table?.describe(signal)) ?? null);
    const file = this.files.get(name || "index.html");
    if (!file) return refuse(response, 404, "There is no such file.");
    send(response, 200, file.contentType, await readFile(file.path));
  }
}
