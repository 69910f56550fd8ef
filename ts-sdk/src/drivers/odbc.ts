import type { ResultColumn, Row, ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, messageOf } from "./driver.js";
import { requireDriver } from "./optional.js";
import { TaggedRowWriter, type Value } from "./tagged-rows.js";

export interface OdbcTarget {
  driver: "odbc";
  connectionString: string;
  fetchSize: number;
  timeoutSeconds: number;
}

// The part of the `odbc` package that is used. It is an optional install, and so are its types.

type OdbcValue = null | bigint | number | string | ArrayBuffer;

type Result = OdbcValue[][] & {
  columns: { name: string; dataType: number; dataTypeName: string; columnSize: number; decimalDigits: number }[];
};

interface Cursor {
  noData: boolean;
  fetch(): Promise<Result>;
  close(): Promise<void>;
}

interface Client {
  query(sql: string, options: { cursor: true; fetchSize: number; timeout?: number }): Promise<Cursor>;
  query(sql: string, options: { timeout?: number }): Promise<Result>;
  cancel(): Promise<void>;
  close(): Promise<void>;
}

interface Odbc {
  connect(options: { connectionString: string; fetchArray: true }): Promise<Client>;
}

function driverError(error: unknown): DriverError {
  const [first] = (error as { odbcErrors?: { state: string; message: string; code: number }[] }).odbcErrors ?? [];
  return first
    ? new DriverError(first.state, first.message, first.code)
    : new DriverError(CONNECTION_FAILURE, messageOf(error));
}

function toValue(value: OdbcValue): Value {
  return value instanceof ArrayBuffer ? new Uint8Array(value) : value;
}

class OdbcConnection implements Connection {
  /** The call under way. Closing a handle during one would crash the process. */
  private running: Promise<unknown> | undefined;
  private cursor: Cursor | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly client: Client,
    private readonly target: OdbcTarget,
  ) {}

  async execute(sql: string): Promise<void> {
    await this.query(sql);
  }

  async rows(sql: string): Promise<Row[]> {
    const result = await this.query(sql);
    const text = (value?: OdbcValue): string | null =>
      value === null || value instanceof ArrayBuffer ? null : String(value);
    return result.map((row) => Object.fromEntries(result.columns.map(({ name }, index) => [name, text(row[index])])));
  }

  async columns(sql: string): Promise<ResultColumn[]> {
    const cursor = await this.openCursor(sql, 1);
    const { columns } = await this.run(() => cursor.fetch()).finally(() => this.closeCursor());
    return columns.map((column) => ({
      name: column.name,
      sqlType: column.dataType,
      typeName: column.dataTypeName.replace(/^SQL_(TYPE_)?/, ""),
      precision: column.columnSize,
      scale: column.decimalDigits,
    }));
  }

  async *scan(script: ScanScript): AsyncGenerator<Uint8Array> {
    const cursor = await this.openCursor(script.sql, this.target.fetchSize);
    const writer = new TaggedRowWriter();
    while (!cursor.noData) {
      for (const row of await this.run(() => cursor.fetch())) writer.writeRow(row.map(toValue));
      yield writer.take();
      if (this.closing) return;
    }
    await this.closeCursor();
    writer.writeEnd();
    yield writer.take();
  }

  endScan(): void {
    // The scan closes its cursor before its last chunk.
  }

  close(): Promise<void> {
    return (this.closing ??= this.end());
  }

  private async end(): Promise<void> {
    const ignore = (): void => undefined;
    if (this.running) await this.client.cancel().catch(ignore);
    await this.running?.catch(ignore);
    await this.cursor?.close().catch(ignore);
    await this.client.close().catch(ignore);
  }

  private get timeout(): { timeout?: number } {
    return this.target.timeoutSeconds > 0 ? { timeout: this.target.timeoutSeconds } : {};
  }

  private query(sql: string): Promise<Result> {
    return this.run(() => this.client.query(sql, this.timeout));
  }

  private openCursor(sql: string, fetchSize: number): Promise<Cursor> {
    return this.run(
      async () => (this.cursor = await this.client.query(sql, { cursor: true, fetchSize, ...this.timeout })),
    );
  }

  private closeCursor(): Promise<void> {
    return this.run(async () => {
      const { cursor } = this;
      this.cursor = undefined;
      await cursor?.close();
    });
  }

  private async run<Outcome>(start: () => Promise<Outcome>): Promise<Outcome> {
    if (this.closing) throw new DriverError(CONNECTION_FAILURE, "the connection is closed");
    const running = (this.running = start());
    try {
      return await running;
    } catch (error) {
      throw driverError(error);
    } finally {
      this.running = undefined;
    }
  }
}

export async function connectOdbc(target: OdbcTarget): Promise<Connection> {
  const odbc = requireDriver<Odbc>("odbc", " (it needs unixODBC, such as Debian's unixodbc-dev)");
  try {
    return new OdbcConnection(
      await odbc.connect({ connectionString: target.connectionString, fetchArray: true }),
      target,
    );
  } catch (error) {
    throw driverError(error);
  }
}
