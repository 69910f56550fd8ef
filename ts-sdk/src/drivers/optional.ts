import { createRequire } from "node:module";
import { join } from "node:path";

import { ShardwiseError } from "../errors.js";

/** The path of a driver that the user installs, beside Shardwise or in the working directory. */
export function locateDriver(name: string, needs = ""): string {
  for (const base of [import.meta.url, join(process.cwd(), "package.json")]) {
    try {
      return createRequire(base).resolve(name);
    } catch {
      // It may be in the next place.
    }
  }
  throw new ShardwiseError("DRIVER_MISSING", `the package ${name} is not installed. Run: npm install ${name}${needs}`);
}
