import { randomBytes } from "node:crypto";
import { hostname } from "node:os";

import type { Schema } from "apache-arrow";

import { newCore } from "../core/load.js";
import type { Request } from "../core/messages.js";
import { logger, type OnLog } from "../dialogue/log.js";
import { emitWarning, hostOptions, requireOptions, thisHost } from "../dialogue/request.js";
import { Conversation, resultOf } from "../dialogue/conversation.js";
import { type Feed, loaderOf } from "./load.js";
import { Source, type WriteData } from "./source.js";
import { Tasks, type TasksQuestion, untilAborted } from "./tasks.js";

/** Where and how to write. docs/writing.md describes every option; letter case and `_` do not matter in theirs. */
export interface WriteOptions {
  url?: string;
  /** URLs of the databases that the table is spread over. docs/sharding.md has the rest. */
  shards?: string | readonly string[];
  /** For a new table: spread its rows by these columns, or with true by a system key. */
  shard?: boolean | string | readonly string[];
  /** Which of a coordinator's postgres_fdw servers a new table is spread over. All by default. */
  shardServers?: string | readonly string[];
  /** With a system key: false writes to the shard on this machine, or else to any one. */
  autobalance?: boolean;
  /** False goes through the coordinator of a sharded table. */
  direct?: boolean;
  /** `pattern => rewrite`, from a database's host to the name that its machine has itself. */
  workerHost?: string;
  user?: string;
  password?: string;
  table?: string;
  /** What to do if the table exists. By default it is an error. */
  mode?: "error" | "append" | "overwrite" | "ignore";
  /** With `append`: replace the rows that have the same primary key, or the same values in these columns. */
  upsert?: boolean | string | readonly string[];
  /** False commits straight into the table, so a failed write may leave rows. */
  atomic?: boolean;
  /** Adds the data's new columns to the table, and widens those that are too narrow. */
  evolve?: boolean;
  /** Sizes a new table's text and number columns from the data. */
  rightSize?: boolean;
  /** False matches the data's columns to the table's by position. */
  mapColumnsByName?: boolean;
  /** On overwrite: true always keeps the table, and false always creates it anew. */
  truncate?: boolean;
  cascadeTruncate?: boolean;
  createTableOptions?: string;
  /** Such as `name VARCHAR(64), total DECIMAL(12,2)`. */
  createTableColumnTypes?: string;
  tableComment?: string;
  /** Gives a new table a column that numbers its rows. */
  publicRowId?: boolean;
  /** The most connections that load rows. With 1, rows keep their order. */
  numPartitions?: number;
  /** The columns of a stream that may have no batch. */
  schema?: Schema;
  /** Stops the write, and undoes it unless it has taken effect. */
  signal?: AbortSignal;
  /** Gets each warning once. By default it goes to `process.emitWarning`. */
  onWarning?: (message: string) => void;
  /** Gets the number of rows that have been sent so far. They are not in the table until the write ends. */
  onProgress?: (rows: number) => void;
  /** Gets the plan and each statement. `NODE_DEBUG=shardwise` prints the same. */
  onLog?: OnLog;
  [option: string]: unknown;
}

export interface WriteResult {
  /** What happened to the table. An overwrite has `refilled` it, or `replaced` it with a new one. */
  action: "created" | "appended" | "upserted" | "refilled" | "replaced" | "skipped";
  rows: number;
}

const JOB_ID_BYTES = 6;

/**
 * `write` has the `schema`, and what else the core is told of the write.
 * @internal
 */
export function writeRequest(given: WriteOptions, write: object): Request {
  const {
    schema: _schema,
    signal: _signal,
    onWarning: _onWarning,
    onProgress: _onProgress,
    onLog: _onLog,
    ...rest
  } = given;
  const options = hostOptions(rest);
  const job = randomBytes(JOB_ID_BYTES).toString("hex");
  const ownProcess = { machine: hostname(), id: process.pid, time: new Date().toISOString() };
  return { host: thisHost(), options, write: { job, process: ownProcess, ...write } };
}

/**
 * With `marks`, the data's last two columns are those that docs/wasm-boundary.md describes.
 * @internal
 */
export async function conduct<Result>(
  data: WriteData,
  options: WriteOptions,
  manner: { planOnly?: boolean; marks?: object },
): Promise<Result> {
  requireOptions(options, "write(data, { url, table })");
  const { signal, onProgress, onWarning = emitWarning } = options;
  const log = logger(options.onLog);
  const source = new Source(data);
  let rows = 0;
  const feed: Feed = {
    next: (script, core) => untilAborted(source.next(script, core), signal),
    sent: (count) => onProgress?.((rows += count)),
    lags: () => undefined,
  };
  try {
    await untilAborted(source.open(options.schema), signal);
    const schema = manner.marks ? source.fields.slice(0, -2) : source.fields;
    const request = writeRequest(options, { schema, ...manner });
    const conversation = new Conversation(await newCore(), request, {
      load: loaderOf(feed),
      signal,
      log,
      answerHere(question) {
        if (question.kind !== "tasks") return undefined;
        return new Tasks(request, question as TasksQuestion, feed, log).run(signal).then((rows) => ({ rows }));
      },
    });
    const ending = await conversation.run<Result>("write").catch((error: unknown) => {
      throw signal?.aborted ? signal.reason : error;
    });
    for (const warning of ending.warnings ?? []) onWarning(warning);
    return resultOf(ending, signal?.aborted ? { error: signal.reason } : conversation.interruption);
  } finally {
    await source.close();
  }
}

/** Writes the data to a table, whole or not at all. */
export function write(data: WriteData, options: WriteOptions): Promise<WriteResult> {
  return conduct(data, options, {});
}

/**
 * What `write` would do, as text. It asks the database, and changes nothing.
 * @internal
 */
export async function describeWrite(data: WriteData, options: WriteOptions): Promise<string> {
  return (await conduct<{ text: string }>(data, options, { planOnly: true })).text;
}
