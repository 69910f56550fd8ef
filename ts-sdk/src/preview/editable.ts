import { ShardwiseError } from "../errors.js";
import { optionKey } from "./edit.js";

/**
 * The options that a page may set for a live table. None is SQL, and none names a database or a table. An option that
 * is not listed here, as any new one, stays with the command line.
 */
const EDITABLE = `
  numPartitions mfpi partitionColumn lowerBound upperBound workerHost direct
  customSchema preferTimestampNTZ unrepresentable batchBytes fetchsize
  pushDownPredicate pushDownAggregate pushDownLimit pushDownOffset
  upsert atomic evolve truncate cascadeTruncate mapColumnsByName rightSize autobalance batchsize`;

const EDITABLE_KEYS = new Set(EDITABLE.trim().split(/\s+/).map(optionKey));

export function isEditable(option: string): boolean {
  return EDITABLE_KEYS.has(optionKey(option));
}

/** Whoever gave `direct` on the command line has said which servers may see the login. */
export function staysFixed(option: string): boolean {
  return !isEditable(option) || optionKey(option) === "direct";
}

export function refuseUneditable(options: object, fixed: object): void {
  const fixedKeys = Object.keys(fixed).map(optionKey);
  for (const name of Object.keys(options)) {
    if (isEditable(name) && !fixedKeys.includes(optionKey(name))) continue;
    const advice = "Give it to shardwise preview with -o.";
    throw new ShardwiseError("OPTION_UNSUPPORTED", `the page cannot set "${name}" for a live table. ${advice}`);
  }
}
