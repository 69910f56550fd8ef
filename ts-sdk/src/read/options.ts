import type { Request } from "../core/messages.js";
import type { OnLog } from "../dialogue/log.js";
import { hostOptions, optionValue, requireOptions, thisHost } from "../dialogue/request.js";
import { type Filter, toCoreFilter } from "../filters/filter.js";
import type { OrderBy } from "../filters/order.js";
import { parseWhere } from "../filters/where.js";

/** What to read. docs/options.md describes every option; letter case and `_` do not matter in theirs. */
export interface ReadOptions {
  url?: string;
  /** URLs of databases that each hold a different part of the table. */
  shards?: string | readonly string[];
  /** URLs of servers that each show the whole table. The partitions are spread over them. */
  nodes?: string | readonly string[];
  /** False goes through the coordinator of a sharded table. */
  direct?: boolean;
  /** `pattern => rewrite`, from a database's host to the plan's `preferredHosts`. */
  workerHost?: string;
  user?: string;
  password?: string;
  /** A table, a view or a SELECT. */
  table?: string;
  query?: string;
  /** The columns to read, in this order. All of them by default. */
  columns?: readonly string[];
  /** A condition in SQL's words, such as `total > 100 AND note LIKE 'a%'`. It means what it does in Spark. */
  where?: string;
  /** The same as a tree. Given together, both must hold. */
  filter?: Filter;
  /** Such as `"total DESC, id"`. */
  orderBy?: OrderBy;
  limit?: number | bigint;
  /** Rows to skip before the limit counts. */
  offset?: number | bigint;
  /** The most partitions. By default it follows from the table's size. */
  numPartitions?: number;
  /** The most partitions in each database. `numPartitions` overrides it. */
  mfpi?: number;
  partitionColumn?: string;
  lowerBound?: string | number | bigint | Date;
  upperBound?: string | number | bigint | Date;
  /** The types to read columns as, such as `id DECIMAL(38,0), note STRING`. */
  customSchema?: string;
  /** What to do with a value that its type cannot hold. */
  unrepresentable?: "error" | "null";
  /** The size at which a batch is cut. */
  batchBytes?: number;
  /** Seconds for a statement. */
  queryTimeout?: number;
  sessionInitStatement?: string;
  /** Stops the read, and closes its connections. */
  signal?: AbortSignal;
  /** Gets each warning once. By default it goes to `process.emitWarning`. */
  onWarning?: (message: string) => void;
  /** Gets the plan and each statement. `NODE_DEBUG=shardwise` prints the same. */
  onLog?: OnLog;
  [option: string]: unknown;
}

function isGiven<Given>(value: Given | undefined): value is Given {
  return value !== undefined && value !== null;
}

export function toRequest(given: ReadOptions): Request {
  requireOptions(given, "read({ url, table })");
  const { columns, where, filter, orderBy, limit, offset, ...options } = given;
  const { signal: _signal, onWarning: _onWarning, onLog: _onLog, ...rest } = options;
  return {
    host: thisHost(),
    options: hostOptions(rest),
    columns,
    filters: [
      ...(isGiven(where) ? [parseWhere(String(where))] : []),
      ...(isGiven(filter) ? [toCoreFilter(filter)] : []),
    ],
    orderBy: isGiven(orderBy) ? [orderBy].flat() : undefined,
    limit: optionValue(limit),
    offset: optionValue(offset),
  };
}
