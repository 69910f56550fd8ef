import { join } from "node:path";

import { npmProgram, ROOT, run } from "./commands.js";

/** What the page is made from, and the file that shows that it was made. */
export const PREVIEW_INPUTS = ["ts-sdk", "dist/shardwise.wasm", "package-lock.json"];
export const PREVIEW_PAGE = join(ROOT, "dist/preview/page/index.html");

/** Needs the built core. */
export function buildPreview(): void {
  run(npmProgram("vite"), ["build", "ts-sdk/preview", "--logLevel", "warn"], { quiet: true });
}
