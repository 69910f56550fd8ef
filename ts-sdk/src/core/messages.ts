// The JSON that crosses the boundary, as docs/wasm-boundary.md describes it.

import type { Plan, PlanPartition } from "../plan-types.js";

export interface Request {
  host: { kind: "node"; parallelism: number };
  options: Record<string, unknown>;
  columns?: readonly string[];
  filters: object[];
  orderBy?: object[];
  limit?: unknown;
  offset?: unknown;
}

export interface Question {
  id: string;
  endpoint: string;
  kind: "rows" | "columns";
  setup: string[];
  sql: string;
  teardown: string[];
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

export type Stage = "connect" | "init" | "question" | "snapshot" | "read";

export interface Cause {
  stage: Stage;
  state: string;
  number: number;
  message: string;
}

export interface Answer {
  id: string;
  endpoint: string;
  rows?: Row[];
  columns?: ResultColumn[];
  error?: Cause;
}

/** The host passes this back to the core, and looks only at these members. */
export interface Reader {
  endpoint: string;
  snapshot?: { setup: string[]; sql: string };
}

export interface Planned {
  plan: Plan;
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
  setup: string[];
  sql: string;
  wires: string[];
  /** How many rows an ODBC driver may fetch at once. */
  blockRows: number;
}
