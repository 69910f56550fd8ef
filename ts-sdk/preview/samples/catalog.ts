import type { SourceOptions } from "../../src/preview/edit.js";

export const DATABASES = {
  postgresql: "PostgreSQL",
  sqlite: "SQLite",
  mariadb: "MariaDB",
  iris: "IRIS",
  kinetica: "Kinetica",
  generic: "Generic",
};
export const SHAPES = { plain: "A plain table", skewed: "A skewed table", sharded: "A sharded table" };

export type Database = keyof typeof DATABASES;
export type Shape = keyof typeof SHAPES;

export const TABLE = "orders";
export const NEW_TABLE = "orders_copy";
export const EXISTING_TABLE = "orders_archive";
export const COLUMNS = ["id", "customer_id", "region", "status", "total", "fx_rate", "placed_at", "note"];

/** Each shard holds one region. */
export const SHARD_KEY = "region";
export const REGIONS = ["americas", "emea", "apac", "africa"];

const URLS: Record<Database, (host: string) => string> = {
  postgresql: (host) => `postgresql://${host}.example:5432/shop`,
  sqlite: (host) => `sqlite:${host === "db" ? "shop" : host.replace("db", "shop")}.db`,
  mariadb: (host) => `mariadb://${host}.example:3306/${host.replace("db", "shop")}`,
  iris: (host) => `IRIS://${host}.example:1972/SHOP`,
  kinetica: (host) => `http://${host}.example:9191/`,
  generic: (host) => `odbc:DSN=${host.replace("db", "shop")}`,
};

export function mainUrl(database: Database): string {
  return URLS[database]("db");
}

export function shardUrls(database: Database): string[] {
  return REGIONS.map((_, index) => URLS[database](`db${index + 1}`));
}

export function sampleOptions(database: Database, shape: Shape): SourceOptions {
  const isListed = shape === "sharded" && database !== "postgresql" && database !== "kinetica";
  if (!isListed) return { url: mainUrl(database), table: TABLE };
  const urls = shardUrls(database);
  return { url: urls[0], [database === "iris" ? "nodes" : "shards"]: urls.join(" "), table: TABLE };
}
