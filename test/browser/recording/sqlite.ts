import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { DatabaseSync } from "@photostructure/sqlite";

import {
  EXISTING_TABLE,
  mainUrl,
  REGIONS,
  type Shape,
  shardUrls,
  TABLE,
} from "../../../ts-sdk/preview/samples/catalog.js";
import { columnDefinitions, ordersSql, SQLITE } from "./orders.js";
import { servedSite, type Site } from "./site.js";

const DEFINITIONS = `${columnDefinitions("NUMERIC", "TIMESTAMP")}, PRIMARY KEY (id)`;

export function sqliteOrdersSql(shape: Shape, region?: string): string {
  const tables = [TABLE, EXISTING_TABLE].map((table) => `CREATE TABLE ${table} (${DEFINITIONS});`);
  return `${tables.join("")} INSERT INTO ${TABLE} ${ordersSql(SQLITE, shape, region)}`;
}

export function sqliteSite(shape: Shape): Promise<Site> {
  const folder = mkdtempSync(join(tmpdir(), "shardwise-sample-"));
  const urls = new Map<string, string>();
  for (const [index, name] of (shape === "sharded" ? shardUrls("sqlite") : [mainUrl("sqlite")]).entries()) {
    const path = join(folder, name.replace("sqlite:", ""));
    const database = new DatabaseSync(path);
    database.exec(sqliteOrdersSql(shape, shape === "sharded" ? REGIONS[index] : undefined));
    database.close();
    urls.set(name, `sqlite:${path}`);
  }
  return servedSite(urls, () => rmSync(folder, { recursive: true }));
}
