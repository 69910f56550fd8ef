import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

import { describe, inject, test } from "vitest";

const ODBC_DRIVERS = {
  postgresql: "PostgreSQL Unicode",
  mariadb: "MariaDB Unicode",
  sqlite: "SQLite3",
  iris: "InterSystems IRIS ODBC35",
};

/** What must be installed first, or "" if nothing is missing. */
export function missingForMariadb() {
  return inject("mariadbUrl") === "" ? "apt-get install mariadb-server" : "";
}

export function missingForOdbc(database) {
  const drivers = spawnSync("odbcinst", ["-q", "-d"], { encoding: "utf8" }).stdout ?? "";
  const hasPackage = existsSync(new URL("../../../node_modules/odbc", import.meta.url));
  if (!hasPackage || !drivers.includes(ODBC_DRIVERS[database])) {
    return `apt-get install unixodbc-dev odbcinst ${database === "sqlite" ? "libsqliteodbc" : `odbc-${database}`}, then npm run setup`;
  }
  return database === "mariadb" ? missingForMariadb() : "";
}

export function odbcUrl(url) {
  if (url.startsWith("sqlite:")) return `odbc:Driver={${ODBC_DRIVERS.sqlite}};Database=${url.slice("sqlite:".length)}`;
  const { protocol, hostname, port, pathname, username, password } = new URL(url);
  const driver = ODBC_DRIVERS[protocol.slice(0, -1)];
  return `odbc:Driver={${driver}};Server=${hostname};Port=${port};Database=${pathname.slice(1)};UID=${username};PWD=${password}`;
}

/** Skips the tests if something is missing, and says how to install it. Under CI that is a failure. */
export function describeUnlessMissing(missing, title, define) {
  if (missing === "") return describe(title, define);
  const message = `${title} is not tested. To test it: ${missing}`;
  if (process.env.CI) return test(title, () => Promise.reject(new Error(message)));
  console.warn(message);
  return test.skip(message, define);
}
