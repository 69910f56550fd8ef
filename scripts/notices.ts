import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "./commands.js";

/** By the name that each gets in a package. NOTICE says what they are for. */
const OF_THE_CORE = {
  "assemblyscript-NOTICE": "node_modules/assemblyscript/NOTICE",
};

export const NPM_LICENSES = {
  ...OF_THE_CORE,
  "node-sql-parser-LICENSE": "node_modules/node-sql-parser/LICENSE",
  "big-integer-LICENSE": "node_modules/big-integer/LICENSE",
  "rolldown-LICENSE": "node_modules/rolldown/LICENSE",
};

export const WHEEL_LICENSES = { ...OF_THE_CORE, LICENSE: "LICENSE", NOTICE: "NOTICE" };

export function copyLicenses(licenses: Record<string, string>, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, path] of Object.entries(licenses)) copyFileSync(join(ROOT, path), join(folder, name));
}
