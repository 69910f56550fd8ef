import type { Connection } from "./driver.js";
import type { MysqlTarget } from "./mysql.js";
import type { OdbcTarget } from "./odbc.js";
import type { PostgresqlTarget } from "./postgresql.js";
import type { SqliteTarget } from "./sqlite.js";

/** The core's reply to `connection`. */
export type Target = (MysqlTarget | OdbcTarget | PostgresqlTarget | SqliteTarget) & { setup: string[] };

/** A driver is loaded only when it is used. */
export async function connect(target: Target): Promise<Connection> {
  switch (target.driver) {
    case "mysql":
      return (await import("./mysql.js")).connectMysql(target);
    case "odbc":
      return (await import("./odbc.js")).connectOdbc(target);
    case "postgresql":
      return (await import("./postgresql.js")).connectPostgresql(target);
    case "sqlite":
      return (await import("./sqlite.js")).connectSqlite(target);
  }
}
