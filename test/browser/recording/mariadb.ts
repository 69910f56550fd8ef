import { createConnection } from "mysql2/promise";

import {
  EXISTING_TABLE,
  mainUrl,
  REGIONS,
  type Shape,
  shardUrls,
  TABLE,
} from "../../../ts-sdk/preview/samples/catalog.js";
import { startMariadb } from "../../servers/mariadb.js";
import { columnDefinitions, MARIADB, ordersSql } from "./orders.js";
import { servedSite, type Site } from "./site.js";

const DEFINITIONS = `${columnDefinitions("DECIMAL(50,25)", "DATETIME")}, PRIMARY KEY (id)`;

export async function mariadbSite(shape: Shape): Promise<Site> {
  const server = await startMariadb(["--innodb-buffer-pool-size=1G"]);
  const admin = await createConnection(server.url.replace("mariadb:", "mysql:"));
  const urls = new Map<string, string>();
  for (const [index, name] of (shape === "sharded" ? shardUrls("mariadb") : [mainUrl("mariadb")]).entries()) {
    const database = new URL(name).pathname.slice(1);
    const statements = [
      `CREATE DATABASE ${database}`,
      `USE ${database}`,
      ...[TABLE, EXISTING_TABLE].map((table) => `CREATE TABLE ${table} (${DEFINITIONS})`),
      `INSERT INTO ${TABLE} ${ordersSql(MARIADB, shape, shape === "sharded" ? REGIONS[index] : undefined)}`,
      `ANALYZE TABLE ${TABLE}`,
    ];
    for (const sql of statements) await admin.query(sql);
    urls.set(name, server.url.replace(/\w+$/, database));
  }
  await admin.end();
  return servedSite(urls, () => server.stop());
}
