import { readFile } from "node:fs/promises";
import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest, type RequestOptions } from "node:https";
import type { Socket } from "node:net";
import { createSecureContext, type SecureContextOptions } from "node:tls";

import { CONNECTION_FAILURE, DriverError, messageOf, NOT_CONNECTED } from "./driver.js";
import { pauseBefore, type Retries } from "./retries.js";
import { trustedCertificates } from "./trust-store.js";

export interface HttpTarget {
  url: string;
  headers: Record<string, string>;
  tls: { checks: boolean; trustStore: string; trustStorePassword: string; keyStore: string; keyStorePassword: string };
  /** The statuses after which a request may fare better. */
  passingStatuses: number[];
  requestRetries: Retries;
  /** 0 is no limit. */
  connectMilliseconds: number;
  answerMilliseconds: number;
  mostResponseBytes: number;
}

export interface HttpRequest {
  /** The target's own, unless it is given. */
  url?: string;
  path: string;
  contentType: string;
  /** Whether it may be sent again after it may have arrived. */
  repeatable: boolean;
}

export interface HttpResponse {
  status: number;
  body: Buffer;
}

const CANCELLED = "57014";
const KEEP_ALIVE_MILLISECONDS = 30_000;

async function storeOptions({ tls }: HttpTarget): Promise<SecureContextOptions> {
  const options: SecureContextOptions = {};
  let file = `trust store ${tls.trustStore}`;
  try {
    if (tls.trustStore) options.ca = await trustedCertificates(await readFile(tls.trustStore), tls.trustStorePassword);
    file = `key store ${tls.keyStore}`;
    if (!tls.keyStore) return options;
    Object.assign(options, { pfx: await readFile(tls.keyStore), passphrase: tls.keyStorePassword });
    createSecureContext(options);
    return options;
  } catch (error) {
    throw new DriverError(NOT_CONNECTED, `the TLS ${file} cannot be used: ${messageOf(error)}`);
  }
}

/** It stops just past the most that the core takes, which then says what to do. */
async function readResponse(response: IncomingMessage, mostBytes: number): Promise<HttpResponse> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > mostBytes) break;
  }
  return { status: response.statusCode ?? 0, body: Buffer.concat(chunks) };
}

/** Posts requests, each on a socket of its own: on a used one, a failure would leave it open whether it arrived. */
export class HttpClient {
  private constructor(
    private readonly target: HttpTarget,
    private readonly stores: SecureContextOptions,
  ) {}

  static async open(target: HttpTarget): Promise<HttpClient> {
    return new HttpClient(target, await storeOptions(target));
  }

  async post(request: HttpRequest, body: Uint8Array, signal: AbortSignal): Promise<HttpResponse> {
    const { requestRetries, passingStatuses } = this.target;
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt >= requestRetries.length;
      try {
        const response = await this.postOnce(request, body, signal);
        if (isLast || !request.repeatable || !passingStatuses.includes(response.status)) return response;
      } catch (error) {
        const { state } = error as DriverError;
        const isSafe = state === NOT_CONNECTED || (state === CONNECTION_FAILURE && request.repeatable);
        if (isLast || !isSafe) throw error;
      }
      await pauseBefore(requestRetries, attempt, signal);
    }
  }

  private postOnce(request: HttpRequest, body: Uint8Array, signal: AbortSignal): Promise<HttpResponse> {
    const { url, headers, tls, connectMilliseconds, answerMilliseconds, mostResponseBytes } = this.target;
    const address = (request.url ?? url) + request.path;
    const isSecure = address.startsWith("https:");
    const options: RequestOptions = {
      ...this.stores,
      method: "POST",
      headers: { ...headers, "Content-Type": request.contentType, "Content-Length": body.length },
      rejectUnauthorized: tls.checks,
      agent: false,
      signal,
    };
    let timer: NodeJS.Timeout | undefined;
    return new Promise<HttpResponse>((resolve, reject) => {
      let state = NOT_CONNECTED;
      const fail = (error: unknown): void => {
        reject(new DriverError(signal.aborted ? CANCELLED : state, `${messageOf(error)} (${address})`));
        outgoing.destroy();
      };
      const limit = (milliseconds: number, lateState: string): void => {
        clearTimeout(timer);
        if (milliseconds === 0) return;
        timer = setTimeout(() => {
          state = lateState;
          fail(`there was no answer within ${milliseconds} ms`);
        }, milliseconds);
      };
      const send = (): void => {
        state = CONNECTION_FAILURE;
        limit(answerMilliseconds, CANCELLED);
        outgoing.end(body);
      };
      const outgoing = (isSecure ? secureRequest : plainRequest)(address, options);
      outgoing.on("socket", (socket: Socket) => {
        socket.setKeepAlive(true, KEEP_ALIVE_MILLISECONDS).once(isSecure ? "secureConnect" : "connect", send);
      });
      outgoing
        .on("response", (response) => void readResponse(response, mostResponseBytes).then(resolve, fail))
        .on("error", fail);
      limit(connectMilliseconds, NOT_CONNECTED);
    }).finally(() => clearTimeout(timer));
  }
}
