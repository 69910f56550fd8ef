import { type Connection, DriverError } from "./driver.js";
import type { KineticaTarget } from "./kinetica.js";
import type { MysqlTarget } from "./mysql.js";
import type { OdbcTarget } from "./odbc.js";
import type { PostgresqlTarget } from "./postgresql.js";
import { pauseBefore, type Retries } from "./retries.js";
import type { SqliteTarget } from "./sqlite.js";

/** The core's reply to `connection`. */
export type Target = (KineticaTarget | MysqlTarget | OdbcTarget | PostgresqlTarget | SqliteTarget) & {
  setup: string[];
  retries?: Retries;
  retriedStates?: string;
};

/** A driver is loaded only when it is used. */
async function connectOnce(target: Target): Promise<Connection> {
  switch (target.driver) {
    case "kinetica":
      return (await import("./kinetica.js")).connectKinetica(target);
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

export async function connect(target: Target): Promise<Connection> {
  const { retries = [], retriedStates = "" } = target;
  for (let attempt = 0; ; attempt++) {
    try {
      return await connectOnce(target);
    } catch (error) {
      const wasAway = error instanceof DriverError && error.state.startsWith(retriedStates);
      if (!wasAway || attempt >= retries.length) throw error;
    }
    await pauseBefore(retries, attempt);
  }
}
