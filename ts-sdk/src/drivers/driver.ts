import type { CatalogKind, Chunk, LoadTarget, PageRequest, ResultColumn, Row, ScanScript } from "../core/messages.js";

/** What a driver or a server said. The core turns it into a coded error, without any secret. */
export class DriverError extends Error {
  constructor(
    /** The SQLSTATE, or "" if there is none. */
    readonly state: string,
    message: string,
    /** The database's own number for the error, or 0. */
    readonly number = 0,
    /** What PostgreSQL says beside its message. */
    readonly more: { detail?: string | undefined; context?: string | undefined } = {},
  ) {
    super(message);
  }
}

/** The SQLSTATE for a connection that broke. */
export const CONNECTION_FAILURE = "08006";

/** The SQLSTATE for a request that was never sent. */
export const NOT_CONNECTED = "08001";

/** Asks the scan's core how to get more rows, from a database that gives them in pages. */
export type NextPage = (scan: { sql: string; nonce: string }) => PageRequest;

/** One connection, used for one thing at a time. It runs what it is given and decides nothing. */
export interface Connection {
  execute(sql: string): Promise<void>;
  rows(sql: string): Promise<Row[]>;
  columns(sql: string): Promise<ResultColumn[]>;
  /** The bytes for the core's decoder. Each chunk is valid until the next is asked for. The caller stops when the decoder has seen their end. */
  scan(script: ScanScript, nextPage: NextPage): AsyncIterable<Uint8Array>;
  /** Says that the scan was read to its end, so that the connection is idle again. */
  endScan(): void;
  /** Loads one chunk from the core's encoder, and fails if the database did not take all of it. */
  load(script: LoadTarget, chunk: Chunk): Promise<void>;
  catalog?(kind: CatalogKind, names: string[]): Promise<Row[]>;
  /** Also cancels a running statement. It never fails, and may be called twice. */
  close(): Promise<void>;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return (error.errors as unknown[]).map(messageOf).join("; ");
  return error instanceof Error ? error.message : String(error);
}
