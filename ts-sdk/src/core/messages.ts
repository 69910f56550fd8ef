// The JSON that crosses the boundary, as docs/wasm-boundary.md describes it.

import type { Plan } from "../plan-types.js";

export interface Request {
  host: { kind: "node"; parallelism: number };
  options: Record<string, unknown>;
  columns?: readonly string[];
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
}

export type Stage = "connect" | "question" | "snapshot" | "read";

export interface Cause {
  stage: Stage;
  state: string;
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
}

export interface ScanScript {
  setup: string[];
  sql: string;
  wires: string[];
}
