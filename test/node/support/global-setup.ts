import pg from "pg";

import { StandIn } from "../../servers/kinetica/stand-in.js";
import { hasMariadb, startMariadb } from "../../servers/mariadb.js";
import { startPostgres } from "../../servers/postgres.js";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
    /** "" if MariaDB is not installed. */
    mariadbUrl: string;
    kineticaUrl: string;
  }
}

/** The tests log in thousands of times, and each login repeats the 4096 rounds that the password was stored with. */
async function startPostgresWithCheapLogins() {
  const server = await startPostgres({ max_connections: "200", scram_iterations: "1" });
  const admin = new pg.Client(server.url);
  await admin.connect();
  await admin.query(`ALTER ROLE CURRENT_USER PASSWORD ${admin.escapeLiteral(new URL(server.url).password)}`);
  await admin.end();
  return server;
}

export default async function setup(project) {
  const postgres = await startPostgresWithCheapLogins();
  const mariadb = hasMariadb() ? await startMariadb() : undefined;
  const kinetica = await StandIn.start();
  project.provide("kineticaUrl", kinetica.urlWithLogin);
  project.provide("postgresUrl", postgres.url);
  project.provide("mariadbUrl", mariadb?.url ?? "");
  return () => Promise.all([postgres.stop(), mariadb?.stop(), kinetica.stop()]);
}
