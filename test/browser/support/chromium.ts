import { existsSync } from "node:fs";

import { type Browser, chromium } from "playwright-core";

const CHROMIUM = process.env.SHARDWISE_TEST_CHROMIUM ?? "/usr/bin/chromium";

export const PAGE_FOLDER = new URL("../../../dist/preview/page/", import.meta.url);
export const PAGE_FILE = new URL("index.html", PAGE_FOLDER).href;

/** What must be installed first, or "" if nothing is missing. */
export function missingForBrowser(): string {
  return existsSync(CHROMIUM) ? "" : "apt-get install chromium, or set SHARDWISE_TEST_CHROMIUM to the program";
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM });
}
