export { ShardwiseError } from "./errors.js";
export type { Plan, PlanEndpoint, PlanField, PlanPartition } from "./plan-types.js";
export type { ReadOptions } from "./read/options.js";
export { plan, read, type Scan } from "./read/scan.js";
