import { hasMariadb, startMariadb } from "../../servers/mariadb.js";
import { startPostgres } from "../../servers/postgres.js";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
    /** "" if MariaDB is not installed. */
    mariadbUrl: string;
  }
}

export default async function setup(project) {
  const postgres = await startPostgres({ max_connections: "200" });
  const mariadb = hasMariadb() ? await startMariadb() : undefined;
  project.provide("postgresUrl", postgres.url);
  project.provide("mariadbUrl", mariadb?.url ?? "");
  return () => Promise.all([postgres.stop(), mariadb?.stop()]);
}
