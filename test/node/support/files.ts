import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { DatabaseSync } from "@photostructure/sqlite";
import { afterAll } from "vitest";

/** A folder that is removed after the calling file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "shardwise-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function sqliteFile(folder, name, sql) {
  const database = new DatabaseSync(join(folder, name));
  database.exec(sql);
  database.close();
  return `sqlite:${join(folder, name)}`;
}

/** SQL for a table of the numbers from 1 to `count`, in the column `n`. */
export function numbers(count) {
  return `(WITH RECURSIVE counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < ${count}) SELECT n FROM counter)`;
}
