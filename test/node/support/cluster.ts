import pg from "pg";
import { afterAll } from "vitest";

import { MAPPED_USER, startCluster } from "../../servers/cluster.js";

/** A connection for each statement, since tests stop these servers. */
function withSql(server) {
  async function sql(text) {
    const client = new pg.Client(server.url);
    await client.connect();
    try {
      return [await client.query(text)].flat().at(-1).rows;
    } finally {
      await client.end();
    }
  }
  const column = async (text) => (await sql(text)).map((row) => Object.values(row)[0]);
  return { ...server, sql, column, name: server.url.replace(/\/\/.*@/, "//") };
}

/** A coordinator with three shards, for the calling file alone. */
export async function shardedCluster(settings = {}) {
  const cluster = await startCluster({ scram_iterations: "1", ...settings });
  afterAll(() => cluster.stop());
  const coordinator = withSql(cluster.coordinator);
  const shards = cluster.shards.map(withSql);
  const servers = [coordinator, ...shards];
  const everywhere = (text) => Promise.all(servers.map((server) => server.sql(text)));
  const onShards = (text) => Promise.all(shards.map((shard) => shard.column(text)));

  return {
    coordinator,
    shards,
    url: coordinator.url,
    everywhere,
    /** The first column of the statement's rows, for each shard. */
    onShards,
    urlFor: (user) => coordinator.url.replace(/\/\/.*@/, `//${user}:secret-of-${user}@`),
    addUser: (user) => everywhere(`CREATE ROLE ${user} LOGIN PASSWORD 'secret-of-${user}'`),

    /** Partition `n` is `name_n` on the coordinator, and a table of that name on the shards in turn. */
    async addPartitions(parent, columns, bounds, name = parent) {
      for (const [index, bound] of bounds.entries()) {
        await shards[index % 3].sql(`CREATE TABLE ${name}_${index} (${columns})`);
        const server = `SERVER shard${(index % 3) + 1}`;
        await coordinator.sql(`CREATE FOREIGN TABLE ${name}_${index} PARTITION OF ${parent} ${bound} ${server}`);
      }
    },
    async createTable(name, columns, key, bounds, shardColumns = columns) {
      await coordinator.sql(`CREATE TABLE ${name} (${columns}) PARTITION BY ${key}`);
      await this.addPartitions(name, shardColumns, bounds);
    },
    async workingTables() {
      return (await everywhere("SELECT tablename FROM pg_tables WHERE tablename LIKE 'shardwise%'")).flat();
    },

    resetStatistics: () => everywhere("SELECT pg_stat_statements_reset()"),
    /** How many statements each shard has run since then for the coordinator, or for a client. */
    async statementsOnShards(who) {
      const user = who === "coordinator" ? "=" : "<>";
      const counts = await onShards(`SELECT count(*)::int4 FROM pg_stat_statements
        WHERE userid ${user} '${MAPPED_USER}'::regrole AND query NOT LIKE '%pg_stat_statements%'`);
      return counts.flat();
    },
  };
}

export function hashBounds(modulus) {
  return Array.from({ length: modulus }, (_, index) => `FOR VALUES WITH (MODULUS ${modulus}, REMAINDER ${index})`);
}
