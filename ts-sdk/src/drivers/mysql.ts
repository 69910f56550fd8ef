import { createRequire } from "node:module";
import { Readable } from "node:stream";

import type * as mysql from "mysql2";

import type { Chunk, LoadTarget, ResultColumn, Row, ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, messageOf } from "./driver.js";
import { locateDriver } from "./optional.js";
import { bufferOf, insertsOf } from "./parameters.js";
import { TaggedRowWriter, Utf8, type Value } from "./tagged-rows.js";
import { tlsOptions, type TlsSettings } from "./tls.js";

export interface MysqlTarget {
  driver: "mysql";
  host: string;
  port: number;
  database: string;
  user: string;
  password: string;
  connectMilliseconds: number;
  /** With a connection's id after it, the statement that stops that connection. */
  cancel: string;
  tls: TlsSettings;
}

/** Well within the smallest max_allowed_packet, which the driver does not cut a file by. */
const PACKET_BYTES = 512 * 1024;
const UUID_LENGTH = 36;

function* packetsOf(chunk: Buffer): Generator<Buffer> {
  for (let start = 0; start < chunk.length; start += PACKET_BYTES) yield chunk.subarray(start, start + PACKET_BYTES);
}

type RawRow = (Buffer | null)[];
type Callback<Result> = (error: Error | null, result?: Result) => void;

function driverError(error: unknown): DriverError {
  const { sqlState, errno } = error as mysql.QueryError;
  const isFromServer = errno !== undefined && errno > 0;
  return new DriverError(
    isFromServer ? (sqlState ?? "") : CONNECTION_FAILURE,
    messageOf(error),
    isFromServer ? errno : 0,
  );
}

function describeColumn(field: mysql.FieldPacket): ResultColumn {
  const { name, columnType: typeId, columnLength: precision, decimals: scale, characterSet } = field;
  if (field.extendedTypeName === "uuid") return { name, typeName: "uuid", precision: UUID_LENGTH };
  const protocolMembers = { flags: Number(field.flags), characterSet };
  return { name, typeId, precision, scale, ...protocolMembers };
}

/** Values arrive as the server's text. The core parses all but floats, which JavaScript does faster. */
function converter(wire: string): (bytes: Buffer) => Value {
  if (wire === "float") return (bytes) => Number(bytes.toString("latin1"));
  return wire === "bytes" ? (bytes) => bytes : (bytes) => new Utf8(bytes);
}

class MysqlConnection implements Connection {
  private busy = false;
  private closing: Promise<void> | undefined;
  private broken: DriverError | undefined;
  /** Fails whatever is waiting, since the driver tells a destroyed connection's callers nothing. */
  private onBreak: (error: DriverError) => void = () => undefined;

  constructor(
    private readonly client: mysql.Connection,
    private readonly target: MysqlTarget,
  ) {
    client.on("error", (error) => this.break(driverError(error)));
  }

  open(): Promise<void> {
    return this.run((done) => this.client.connect(done));
  }

  async execute(sql: string): Promise<void> {
    await this.run<unknown>((done) => this.client.query({ sql }, done));
  }

  async rows(sql: string): Promise<Row[]> {
    const rows = await this.run<unknown>((done) =>
      this.client.query({ sql, typeCast: (field) => field.string("utf8") }, done),
    );
    return rows as Row[];
  }

  /** Preparing a statement describes it without running it. */
  async columns(sql: string): Promise<ResultColumn[]> {
    const prepared = await this.run<mysql.PrepareStatementInfo>((done) => this.client.prepare(sql, done));
    return (prepared as unknown as { columns: mysql.FieldPacket[] }).columns.map(describeColumn);
  }

  async *scan(script: ScanScript): AsyncGenerator<Uint8Array> {
    const converters = script.wires.map(converter);
    const writer = new TaggedRowWriter();
    let hasEnded = false;
    let wake = (): void => undefined;
    this.busy = true;
    this.onBreak = () => wake();
    this.client
      .query({ sql: script.sql, rowsAsArray: true, typeCast: false })
      .on("error", (error) => this.break(driverError(error)))
      .on("result", (row: RawRow) => {
        writer.writeRow(converters.map((convert, index) => (row[index] ? convert(row[index]) : null)));
        if (writer.isFull) this.client.pause();
        wake();
      })
      .on("end", () => {
        hasEnded = true;
        wake();
      });
    for (;;) {
      if (!hasEnded && !this.broken && writer.isEmpty) await new Promise<void>((resolve) => (wake = resolve));
      if (this.broken) throw this.broken;
      if (hasEnded) writer.writeEnd();
      const chunk = writer.take();
      this.client.resume();
      yield chunk;
    }
  }

  endScan(): void {
    this.busy = false;
  }

  async load(script: LoadTarget, chunk: Chunk): Promise<void> {
    if (script.format === "tagged-rows") {
      for (const [sql, values] of insertsOf(script, chunk)) {
        await this.run<unknown>((done) => this.client.execute({ sql, values }, done));
      }
      return;
    }
    // Whichever file the server names, it gets the chunk.
    const infileStreamFactory = (): Readable => Readable.from(packetsOf(bufferOf(chunk)));
    const { affectedRows } = await this.run<mysql.ResultSetHeader>((done) =>
      this.client.query<mysql.ResultSetHeader>({ sql: script.sql, infileStreamFactory }, done),
    );
    const [warning] = await this.rows(script.warningsSql);
    if (warning) throw new DriverError("", warning.Message ?? "", Number(warning.Code));
    if (affectedRows !== chunk.rows) throw new DriverError("", `the server took ${affectedRows} of ${chunk.rows} rows`);
  }

  close(): Promise<void> {
    return (this.closing ??= this.end().catch(() => undefined));
  }

  private async end(): Promise<void> {
    const wasBusy = this.busy;
    if (!wasBusy && !this.broken) await this.run((done) => this.client.end(done));
    this.break(new DriverError(CONNECTION_FAILURE, "the connection is closed"));
    (this.client as unknown as { stream: { destroy(): void } }).stream.destroy();
    if (!wasBusy || !this.client.threadId) return;
    // A server that is computing, and not sending, would not notice the closed socket.
    const other = await connectMysql(this.target);
    await other.execute(this.target.cancel + String(this.client.threadId)).finally(() => other.close());
  }

  private break(error: DriverError): void {
    this.broken ??= error;
    this.onBreak(error);
  }

  private run<Result = void>(start: (done: Callback<Result>) => unknown): Promise<Result> {
    if (this.broken) return Promise.reject(this.broken);
    this.busy = true;
    return new Promise<Result>((resolve, reject) => {
      this.onBreak = reject;
      start((error, result) => (error ? reject(driverError(error)) : resolve(result as Result)));
    }).finally(() => (this.busy = false));
  }
}

export async function connectMysql(target: MysqlTarget): Promise<Connection> {
  const { host, port, database, user, password, tls } = target;
  const { ca, rejectUnauthorized } = await tlsOptions(tls, host);
  const driver = createRequire(import.meta.url)(locateDriver("mysql2")) as typeof mysql;
  const client = driver.createConnection({
    host,
    port,
    database,
    user,
    password,
    charset: "UTF8MB4_GENERAL_CI",
    connectTimeout: target.connectMilliseconds,
    ssl: tls.tried ? { ca: ca as Buffer | undefined, rejectUnauthorized, verifyIdentity: tls.checkHost } : undefined,
  });
  const connection = new MysqlConnection(client, target);
  try {
    await connection.open();
  } catch (error) {
    client.destroy();
    throw error;
  }
  return connection;
}
