import pg from "pg";

import { startPostgres } from "./postgres.js";
import type { RestartableServer } from "./process.js";

const COORDINATOR_HOST = "127.0.0.1";
/** Each has a second address, as a server has whose name differs from its Spark worker's. */
const SHARD_HOSTS = ["127.0.0.2,127.0.1.2", "127.0.0.3,127.0.1.3", "127.0.0.4,127.0.1.4"];

/** The coordinator has a login of its own on the shards, so that their statistics tell it from a client. */
export const MAPPED_USER = "mapped";
export const MAPPED_PASSWORD = "mapped-role-password";

export interface Cluster {
  /** It knows the shards as the foreign servers `shard1` to `shard3`. */
  coordinator: RestartableServer;
  shards: RestartableServer[];
  stop(): Promise<void>;
}

async function run(server: RestartableServer, statements: string): Promise<void> {
  const client = new pg.Client(server.url);
  await client.connect();
  try {
    await client.query(statements);
  } finally {
    await client.end();
  }
}

async function attachShard(coordinator: RestartableServer, shard: RestartableServer, name: string): Promise<void> {
  const { hostname, port } = new URL(shard.url);
  await run(
    shard,
    `CREATE EXTENSION pg_stat_statements;
     CREATE ROLE ${MAPPED_USER} LOGIN SUPERUSER PASSWORD '${MAPPED_PASSWORD}'`,
  );
  await run(
    coordinator,
    `CREATE SERVER ${name} FOREIGN DATA WRAPPER postgres_fdw
       OPTIONS (host '${hostname}', port '${port}', dbname 'postgres');
     CREATE USER MAPPING FOR PUBLIC SERVER ${name} OPTIONS (user '${MAPPED_USER}', password '${MAPPED_PASSWORD}')`,
  );
}

/** A postgres_fdw coordinator and three shards, each on its own loopback address. All four get `settings`. */
export async function startCluster(settings: Record<string, string> = {}): Promise<Cluster> {
  const starts = [COORDINATOR_HOST, ...SHARD_HOSTS].map((host) =>
    startPostgres({ shared_preload_libraries: "pg_stat_statements", ...settings, listen_addresses: host }),
  );

  async function stop(): Promise<void> {
    for (const start of await Promise.allSettled(starts)) {
      if (start.status === "fulfilled") await start.value.stop();
    }
  }

  try {
    const [coordinator, ...shards] = (await Promise.all(starts)) as [RestartableServer, ...RestartableServer[]];
    await run(coordinator, "CREATE EXTENSION pg_stat_statements; CREATE EXTENSION postgres_fdw");
    await Promise.all(shards.map((shard, index) => attachShard(coordinator, shard, `shard${index + 1}`)));
    return { coordinator, shards, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
