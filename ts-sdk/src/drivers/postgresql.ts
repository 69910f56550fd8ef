import { once } from "node:events";
import { createConnection } from "node:net";
import { userInfo } from "node:os";
import type { Duplex } from "node:stream";
import type { ConnectionOptions } from "node:tls";

import pg from "pg";

import type { Chunk, LoadTarget, ResultColumn, Row, ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, messageOf } from "./driver.js";
import { CopyIn, type Wire } from "./postgresql-copy.js";
import { RecyclingSocket } from "./recycling-socket.js";
import { borrowChunks } from "./socket-chunks.js";
import { tlsOptions, type TlsSettings } from "./tls.js";

export interface PostgresqlTarget {
  driver: "postgresql";
  host: string;
  port: number;
  database: string;
  user: string;
  password: string;
  applicationName: string;
  options: string;
  connectSeconds: number;
  tls: TlsSettings;
}

/** The members of pg's client that its type declarations leave out. */
type Client = pg.Client & {
  processID: number;
  secretKey: number;
  connection: Wire;
};

const CANCEL_REQUEST_CODE = 80877102;
const CLOSE_MILLISECONDS = 2000;
const KEEP_ALIVE_MILLISECONDS = 30_000;
const AS_TEXT = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

function driverError(error: unknown): DriverError {
  if (error instanceof DriverError) return error;
  if (!(error instanceof pg.DatabaseError)) return new DriverError(CONNECTION_FAILURE, messageOf(error));
  return new DriverError(error.code ?? "", error.message, 0, { detail: error.detail, context: error.where });
}

async function closed(socket: Duplex): Promise<void> {
  if (!socket.closed)
    await once(socket, "close", { signal: AbortSignal.timeout(CLOSE_MILLISECONDS) }).catch(() => undefined);
  socket.destroy();
}

class PostgresqlConnection implements Connection {
  /** Whether the server may still be working on a statement. */
  private busy = false;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly client: Client,
    private readonly target: PostgresqlTarget,
  ) {}

  async execute(sql: string): Promise<void> {
    await this.query(sql);
  }

  async rows(sql: string): Promise<Row[]> {
    return (await this.query(sql)).rows;
  }

  async columns(sql: string): Promise<ResultColumn[]> {
    const { fields } = await this.query(sql);
    return fields.map((field) => ({ name: field.name, typeId: field.dataTypeID, modifier: field.dataTypeModifier }));
  }

  /** The core reads the server's messages itself, so pg's parser never sees them. */
  scan(script: ScanScript): AsyncIterable<Uint8Array> {
    const { connection } = this.client;
    this.busy = true;
    return borrowChunks(connection.stream, () => connection.query(script.sql));
  }

  endScan(): void {
    this.busy = false;
    this.client.connection.stream.resume();
  }

  load(script: LoadTarget, chunk: Chunk): Promise<void> {
    return this.whileBusy(
      new Promise((done, fail) => void this.client.query(new CopyIn(script.sql, chunk.bytes, done, fail) as never)),
    );
  }

  close(): Promise<void> {
    return (this.closing ??= this.busy ? this.abandon() : this.end());
  }

  private query(sql: string): Promise<pg.QueryResult<Row>> {
    return this.whileBusy(this.client.query<Row>({ text: sql, types: AS_TEXT }));
  }

  private async whileBusy<Result>(statement: Promise<Result>): Promise<Result> {
    this.busy = true;
    try {
      return await statement;
    } catch (error) {
      throw driverError(error);
    } finally {
      this.busy = false;
    }
  }

  private async end(): Promise<void> {
    this.client.end().catch(() => undefined);
    await closed(this.client.connection.stream);
  }

  /** A server that is computing, and not sending, would not notice the closed socket. */
  private async abandon(): Promise<void> {
    const { host, port } = this.target;
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST_CODE, this.client.processID, this.client.secretKey].forEach((word, index) =>
      request.writeInt32BE(word, index * 4),
    );
    this.client.connection.stream.destroy();
    const socket = host.startsWith("/") ? createConnection(`${host}/.s.PGSQL.${port}`) : createConnection(port, host);
    socket.on("error", () => undefined).write(request);
    await closed(socket.resume());
  }
}

async function open(target: PostgresqlTarget, ssl: ConnectionOptions | false): Promise<Connection> {
  const client = new pg.Client({
    host: target.host,
    port: target.port,
    database: target.database || undefined,
    user: target.user || process.env.PGUSER || userInfo().username,
    password: target.password || undefined,
    application_name: target.applicationName,
    options: target.options || undefined,
    connectionTimeoutMillis: target.connectSeconds * 1000,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MILLISECONDS,
    ssl,
    stream: () => new RecyclingSocket(),
  }) as Client;
  // A broken connection also fails the statement that is running or the next one.
  client.on("error", () => undefined);
  try {
    await client.connect();
  } catch (error) {
    client.connection.stream.destroy();
    throw driverError(error);
  }
  return new PostgresqlConnection(client, target);
}

export async function connectPostgresql(target: PostgresqlTarget): Promise<Connection> {
  if (!target.tls.tried || target.host.startsWith("/")) return open(target, false);
  try {
    return await open(target, await tlsOptions(target.tls, target.host));
  } catch (error) {
    const isDeclined = messageOf(error).includes("does not support SSL") || messageOf(error).includes("pg_hba.conf");
    if (target.tls.required || !isDeclined) throw error;
    return open(target, false);
  }
}
