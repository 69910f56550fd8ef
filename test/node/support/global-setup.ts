import { startPostgres } from "../../servers/postgres.js";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

export default async function setup(project) {
  const postgres = await startPostgres({ max_connections: "200" });
  project.provide("postgresUrl", postgres.url);
  return () => postgres.stop();
}
