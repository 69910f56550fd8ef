import { createRequire } from "node:module";
import { join } from "node:path";

import { ShardwiseError } from "../errors.js";

/** Loads a driver that the user installs, from beside Shardwise or from the working directory. */
export function requireDriver<Driver>(name: string, needs = ""): Driver {
  let problem = "is not installed";
  for (const base of [import.meta.url, join(process.cwd(), "package.json")]) {
    try {
      return createRequire(base)(name) as Driver;
    } catch (error) {
      if (!(error as Error).message.startsWith(`Cannot find module '${name}'`)) problem = "cannot be loaded";
    }
  }
  throw new ShardwiseError("DRIVER_MISSING", `the package ${name} ${problem}. Run: npm install ${name}${needs}`);
}
