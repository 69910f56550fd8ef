import { availableParallelism } from "node:os";

import type { Request } from "../core/messages.js";
import { ShardwiseError } from "../errors.js";

// What the requests of a read and of a write share.

export function thisHost(): Request["host"] {
  return { kind: "node", parallelism: availableParallelism() };
}

export function requireOptions(given: unknown, example: string): void {
  if (typeof given !== "object" || given === null) {
    throw new ShardwiseError("OPTION_INVALID", `give the options as one object, as in ${example}.`);
  }
}

export function optionValue(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(String);
  if (typeof value === "bigint" || value instanceof URL) return value.toString();
  return typeof value === "number" ? String(value) : value;
}

export function hostOptions(given: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, optionValue(value)]));
}

export function emitWarning(message: string): void {
  process.emitWarning(message, "ShardwiseWarning");
}
