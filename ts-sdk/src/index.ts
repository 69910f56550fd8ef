export type { OnLog } from "./dialogue/log.js";
export { ShardwiseError } from "./errors.js";
export type { Comparison, Filter, FilterValue } from "./filters/filter.js";
export type { OrderBy, SortKey } from "./filters/order.js";
export type {
  Plan,
  PlanEndpoint,
  PlanField,
  PlanFilter,
  PlanOperation,
  PlanPartition,
  PlanRoute,
} from "./plan-types.js";
export type { ReadOptions } from "./read/options.js";
export { plan, read, type Scan } from "./read/scan.js";
export type { WriteData } from "./write/source.js";
export { write, type WriteOptions, type WriteResult } from "./write/write.js";
