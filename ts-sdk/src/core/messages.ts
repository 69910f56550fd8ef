// The JSON that crosses the boundary, as docs/wasm-boundary.md describes it.

import type { Plan, PlanPartition } from "../plan-types.js";

export interface Request {
  host: { kind: "node"; parallelism: number };
  options: Record<string, unknown>;
  columns?: readonly string[];
  filters?: object[];
  orderBy?: (string | object)[];
  limit?: unknown;
  offset?: unknown;
  annotate?: boolean;
  write?: object;
  recover?: object;
  doctor?: object;
}

export interface Question {
  id: string;
  endpoint: string;
  kind: "rows" | "columns" | "script" | "load" | "tasks" | "process" | CatalogKind;
  setup: string[];
  sql?: string;
  teardown?: string[];
  names?: string[];
  reconnect?: boolean;
  ending?: boolean;
  /** For `load` a LoadScript, and for `tasks` what each is given. */
  script?: object;
  /** With the question that starts to move rows. */
  planText?: string;
  process?: number;
  /** It goes into the answer, which then takes the place of an earlier one with the same id. */
  memo?: object;
}

/** A reply that has questions. */
export interface Round {
  questions: Question[];
  /** For each endpoint, the places of its questions. */
  visits: number[][];
  /** How many visits may run at once, and how many connections stay open after theirs. */
  mostConnections?: number;
}

/** What only the driver of a generic database, or of Kinetica, can tell. */
export type CatalogKind = "tables" | "primaryKey" | "table" | "properties" | "shardMap" | "change";

export interface Failure {
  code: string;
  message: string;
  retryable?: boolean;
}

export type Row = Record<string, string | null>;

export interface ResultColumn {
  name: string;
  typeId?: number;
  modifier?: number;
  sqlType?: number;
  typeName?: string;
  precision?: number;
  scale?: number;
}

export type Stage = "connect" | "init" | "question" | "map" | "snapshot" | "read";

export interface Cause {
  stage: Stage;
  state: string;
  number: number;
  message: string;
  detail?: string | undefined;
  context?: string | undefined;
  /** In a load, the database that it is from. */
  endpoint?: string;
}

export interface Answer {
  id: string;
  endpoint: string;
  rows?: Row[];
  columns?: ResultColumn[];
  error?: Cause;
  failure?: Failure;
  memo?: object;
}

/** The host passes this back to the core, and looks only at these members. */
export interface Reader {
  endpoint: string;
  snapshot?: { setup: string[]; sql: string };
}

/** The files of one database are its real path with each of the suffixes. */
export interface DatabaseFiles {
  path: string;
  suffixes: string[];
}

export interface Planned {
  plan: Plan;
  files: DatabaseFiles[];
  readers: Reader[];
  /** Set if all partitions must go through one scan. */
  combiner: { presorted: boolean } | null;
}

export interface Task {
  index: number;
  partition: PlanPartition;
  reader: Reader;
  snapshot?: string;
}

export interface ScanScript {
  /** To be run first, on the coordinator. */
  mapCheck: { endpoint: string; setup: string[] } | null;
  setup: string[];
  guard: string[];
  sql: string;
  wires: string[];
  /** How many rows an ODBC driver may fetch at once. */
  blockRows: number;
}

/** A request for HTTP, with its body in hexadecimal. */
export interface SmallRequest {
  path: string;
  contentType: string;
  body: string;
  repeatable: boolean;
}

export interface PageRequest {
  request: SmallRequest;
  /** To be sent when the scan has ended, in whatever way. */
  cleanup: SmallRequest[];
}

export interface DataField {
  name: string;
  type: string;
  nullable: boolean;
}

/** One table that a load fills. */
export interface LoadTarget {
  endpoint: string;
  format: "postgres-copy" | "tab-separated" | "tagged-rows" | "kinetica-insert";
  sql: string;
  /** For tagged rows, the statement that inserts `blockRows` at once. */
  blockSql: string;
  blockRows: number;
  /** For tab-separated text, the statement that lists what the server skipped or cut. */
  warningsSql: string;
}

export interface LoadScript {
  targets: LoadTarget[];
  /** How many chunks a connection takes at once, if more than one. */
  lanes?: number;
  /** The columns to send, by their places in the data. */
  columns: { index: number }[];
  /** The like, of those that number and fault the rows of a file. They go first. */
  marks?: { index: number }[];
}

/** Whole rows from the core's encoder. */
export interface Chunk {
  bytes: Uint8Array<ArrayBuffer>;
  rows: number;
}
