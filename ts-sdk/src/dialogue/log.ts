import { debuglog } from "node:util";

import type { Connection } from "../drivers/driver.js";

/** Gets the plan at the level `info`, and each statement at `debug`. Neither holds a password. */
export type OnLog = (level: "info" | "debug", message: string) => void;

const debug = debuglog("shardwise");

/** Undefined if nobody listens, so that no text is made. */
export function logger(onLog?: OnLog): OnLog | undefined {
  if (!debug.enabled) return onLog;
  return (level, message) => {
    debug("%s: %s", level, message);
    onLog?.(level, message);
  };
}

export function withLogging(connection: Connection, endpoint: string, log: OnLog): Connection {
  const logged = (sql: string, note = ""): string => {
    log("debug", `${endpoint}: ${sql}${note}`);
    return sql;
  };
  return {
    execute: (sql) => connection.execute(logged(sql)),
    rows: (sql) => connection.rows(logged(sql)),
    columns: (sql) => connection.columns(logged(sql)),
    scan(script, nextPage) {
      logged(script.sql);
      return connection.scan(script, nextPage);
    },
    load(script, chunk) {
      logged(script.sql, ` -- ${chunk.rows} rows`);
      return connection.load(script, chunk);
    },
    endScan: () => connection.endScan(),
    catalog: connection.catalog?.bind(connection),
    close: () => connection.close(),
  };
}
