export interface PlanField {
  name: string;
  /** The Arrow type, such as `int64`, `decimal(15,2)` or `list<text>`. */
  type: string;
  nullable: boolean;
  databaseType: string;
  sparkType: string;
}

export interface PlanFilter {
  filter: string;
  /** The database applies it exactly, applies a wider one that is checked again, or never sees it. */
  verdict: "exact" | "rechecked" | "local";
  reason: string;
}

export interface PlanOperation {
  kind: string;
  operation: string;
  /** The database does all of it, does its part in each partition, or never sees it. */
  verdict: "complete" | "partial" | "local";
  reason: string;
}

export interface PlanPartition {
  /** The database's URL, without its login. */
  endpoint: string;
  sql: string;
  preferredHosts: string[];
  estimatedRows: number | null;
}

/** How the rows of one database are divided, and why. */
export interface PlanEndpoint {
  endpoint: string;
  /** `pages`, `rowid`, `key` or `none`. */
  split: string;
  reason: string;
  sharesSnapshot: boolean;
  notes: string[];
}

/** Where the rows are taken from, and why. */
export interface PlanRoute {
  via: "database" | "shards" | "nodes" | "coordinator";
  reason: string;
}

/** What a read will do. It holds no secret. `String(plan)` lays it out for a person. */
export interface Plan {
  source: string;
  database: string;
  schema: PlanField[];
  filters: PlanFilter[];
  /** The order, the offset and the limit, in the order in which they apply. */
  operations: PlanOperation[];
  route: PlanRoute;
  partitions: PlanPartition[];
  endpoints: PlanEndpoint[];
  /** How many partitions are read at once. */
  connections: number;
  /** What holds if the data changes during the read. */
  consistency: string;
  estimatedRows: number | null;
  estimatedBytes: number | null;
  warnings: string[];
  toString(): string;
}
