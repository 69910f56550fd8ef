// The core's plans, with what `annotate` and `planOnly` add to them.

import type { SortKey } from "../src/filters/order.js";
import type { Plan, PlanField } from "../src/plan-types.js";

export interface AnnotatedField extends PlanField {
  losses: string[];
  mayBeRefused: boolean;
}

interface ShardName {
  endpoint: string;
  /** The coordinator's name for it, or "". */
  name: string;
}

export interface ReadShard extends ShardName {
  pruned: false;
  firstPartition: number;
  partitions: number;
  split: string;
  reason: string;
}

export type Shard = ReadShard | (ShardName & { pruned: true });

export interface AnnotatedPlan extends Plan {
  schema: AnnotatedField[];
  shards: Shard[];
  sortKeys: SortKey[];
}

export interface WritePlan {
  action: string;
  guarantee: string;
  route: string[];
  columns: { name: string; databaseType: string; from: string; type: string; note: string }[];
  /** The statements of each phase, in order. */
  steps: Record<string, string[]>;
  warnings: string[];
}
