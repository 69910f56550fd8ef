import pg from "pg";

import {
  COLUMNS,
  EXISTING_TABLE,
  mainUrl,
  REGIONS,
  type Shape,
  SHARD_KEY,
  shardUrls,
  TABLE,
} from "../../../ts-sdk/preview/samples/catalog.js";
import { startPostgres } from "../../servers/postgres.js";
import { columnDefinitions, ordersSql, POSTGRESQL } from "./orders.js";
import { servedSite, type Site } from "./site.js";

const DEFINITIONS = columnDefinitions("NUMERIC", "TIMESTAMP");
const TABLES = [TABLE, EXISTING_TABLE].map((name) => `CREATE TABLE ${name} (${DEFINITIONS}, PRIMARY KEY (id))`);
/** The generic dialect never learns a table's size, and asks for each bound with a statement of its own. */
const GENERIC_ROWS = 120_000;

async function run(url: string, statements: string[]): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  for (const sql of statements) await client.query(sql);
  await client.end();
}

async function makeDatabase(server: string, name: string, statements: string[]): Promise<string> {
  const url = server.replace(/\w+$/, name);
  await run(server, [`CREATE DATABASE ${name}`]);
  await run(url, statements);
  return url;
}

/** The coordinator plans without contacting its shards, so it can know them by the names that the page shows. */
export function coordinatorSql(): string[] {
  const servers = shardUrls("postgresql").map((url, index) => {
    const options = `host '${new URL(url).hostname}', port '5432', dbname 'shop'`;
    return `CREATE SERVER ${REGIONS[index]} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (${options});
      CREATE USER MAPPING FOR PUBLIC SERVER ${REGIONS[index]}`;
  });
  const tables = [TABLE, EXISTING_TABLE].flatMap((table) => [
    `CREATE TABLE ${table} (${DEFINITIONS}) PARTITION BY LIST (${SHARD_KEY})`,
    ...REGIONS.map(
      (region) => `CREATE FOREIGN TABLE ${table}_${region} PARTITION OF ${table} FOR VALUES IN ('${region}')
        SERVER ${region} OPTIONS (table_name '${table}')`,
    ),
  ]);
  return ["CREATE EXTENSION postgres_fdw", ...servers, ...tables];
}

function filled(rows: string): string[] {
  return [...TABLES, `INSERT INTO ${TABLE} ${rows}`, "VACUUM ANALYZE"];
}

export async function postgresqlSite(shape: Shape): Promise<Site> {
  const server = await startPostgres();
  const main = shape === "sharded" ? coordinatorSql() : filled(ordersSql(POSTGRESQL, shape));
  const urls = new Map([[mainUrl("postgresql"), await makeDatabase(server.url, "shop", main)]]);
  for (const [index, name] of shape === "sharded" ? shardUrls("postgresql").entries() : []) {
    const rows = ordersSql(POSTGRESQL, shape, REGIONS[index]);
    urls.set(name, await makeDatabase(server.url, `shop${index + 1}`, filled(rows)));
  }
  return servedSite(urls, () => server.stop());
}

function odbcUrl(url: string): string {
  const { hostname, port, pathname, username, password } = new URL(url);
  const login = `UID=${username};PWD=${password}`;
  return `odbc:Driver={PostgreSQL Unicode};Server=${hostname};Port=${port};Database=${pathname.slice(1)};${login}`;
}

/** PostgreSQL too, but reached through ODBC. */
export async function genericSite(shape: Shape): Promise<Site> {
  const server = await startPostgres();
  const indexes = COLUMNS.map((column) => `CREATE INDEX ON ${TABLE} (${column})`);
  const urls = new Map<string, string>();
  for (const [index, name] of (shape === "sharded" ? shardUrls("generic") : [mainUrl("generic")]).entries()) {
    const rows = ordersSql(POSTGRESQL, shape, shape === "sharded" ? REGIONS[index] : undefined, GENERIC_ROWS);
    urls.set(name, odbcUrl(await makeDatabase(server.url, `shop${index + 1}`, [...filled(rows), ...indexes])));
  }
  return servedSite(urls, () => server.stop());
}
