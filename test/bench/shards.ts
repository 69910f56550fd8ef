import { once } from "node:events";
import { type AddressInfo, createConnection, createServer } from "node:net";

import { read, type ReadOptions, write } from "shardwise";

import { type Cluster, MAPPED_USER, startCluster } from "../servers/cluster.js";
import { LINEITEM_COLUMNS, lineitemCsv, lineitemIn } from "./lineitem.js";
import { psql } from "./peers.js";
import { jdbcLogin, runSparkJob } from "./race.js";
import { type Contender, printComparison, printTable } from "./report.js";
import { sparkScans } from "./spark-reads.js";
import { TUNING } from "./spark-writes.js";
import type { BenchTable } from "./table.js";

/** By default postgres_fdw fetches 100 rows at a time, and inserts one. The peer gets the benefit of more. */
const FDW_TUNING = "ADD fetch_size '10000', ADD batch_size '1000'";

/** The statements for the coordinator, and then for each shard. */
function createStatements(table: string): string[] {
  const partitions = [0, 1, 2].map(
    (
      index,
    ) => `CREATE FOREIGN TABLE ${table}_${index} PARTITION OF ${table} FOR VALUES WITH (MODULUS 3, REMAINDER ${index})
      SERVER shard${index + 1} OPTIONS (table_name '${table}')`,
  );
  const plain = `CREATE TABLE ${table} (${LINEITEM_COLUMNS})`;
  return [[`${plain} PARTITION BY HASH (l_orderkey)`, ...partitions].join("; "), plain, plain, plain];
}

function urlsOf({ coordinator, shards }: Cluster): string[] {
  return [coordinator, ...shards].map(({ url }) => url);
}

function loadLineitem(cluster: Cluster, scale: number): BenchTable {
  const { url } = cluster.coordinator;
  psql(url, ...[1, 2, 3].map((number) => `ALTER SERVER shard${number} OPTIONS (${FDW_TUNING})`));
  for (const table of ["lineitem", "tenth"])
    urlsOf(cluster).forEach((own, index) => psql(own, createStatements(table)[index] ?? ""));
  psql(url, `\\copy lineitem FROM '${lineitemCsv(scale).replaceAll("'", "''")}' (FORMAT csv, HEADER)`);
  for (const shard of cluster.shards) {
    psql(
      shard.url,
      "ALTER TABLE lineitem ADD PRIMARY KEY (l_orderkey, l_linenumber)",
      "INSERT INTO tenth SELECT * FROM lineitem WHERE l_partkey % 10 = 0",
      "VACUUM (FREEZE, ANALYZE)",
      "CHECKPOINT",
    );
  }
  return lineitemIn(url);
}

function benchWrites(cluster: Cluster, scale: number, runs: number): void {
  const ours = (mode: string, options: object): object => ({ format: "shardwise", mode, options });
  const contenders = {
    "Shardwise, an atomic append": ours("append", {}),
    "Shardwise, `atomic=false`": ours("append", { atomic: false }),
    "Shardwise, a new table": ours("error", { shard: "l_orderkey" }),
    "`jdbc`, tuned by hand": { format: "jdbc", mode: "append", options: TUNING.PostgreSQL },
  };
  const [measured = []] = runSparkJob<Contender[][]>("spark_write_job.py", {
    servers: urlsOf(cluster).map((url, index) => ({
      login: jdbcLogin(url),
      create: createStatements("written")[index],
    })),
    csv: lineitemCsv(scale),
    columns: LINEITEM_COLUMNS,
    races: [contenders],
    tidy: ["CHECKPOINT"],
    runs,
    heap: "2g",
  });
  printComparison("Spark to three shards", measured);
}

/** The bytes between the client and the coordinator, and the rows between that and the shards. */
async function traffic(cluster: Cluster, work: (url: string) => Promise<unknown>): Promise<string[]> {
  const target = new URL(cluster.coordinator.url);
  const { hostname, port } = target;
  let bytes = 0;
  const proxy = createServer({ noDelay: true }, (client) => {
    const server = createConnection({ port: Number(port), host: hostname, noDelay: true });
    for (const socket of [client, server])
      socket.on("error", () => undefined).on("data", (chunk) => (bytes += chunk.length));
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, hostname), "listening");
  target.port = String((proxy.address() as AddressInfo).port);
  for (const { url } of cluster.shards) psql(url, "SELECT pg_stat_statements_reset()");
  await work(target.href).finally(() => proxy.close());
  const sql = `SELECT coalesce(sum(rows), 0) FROM pg_stat_statements WHERE userid = '${MAPPED_USER}'::regrole`;
  const rows = cluster.shards.reduce((sum, { url }) => sum + Number(psql(url, sql)), 0);
  return [bytes, rows].map((count) => count.toLocaleString("en-US"));
}

async function benchTraffic(cluster: Cluster): Promise<void> {
  const drain = async (options: ReadOptions): Promise<void> => {
    for await (const batch of read(options)) void batch;
  };
  const rows: string[][] = [];
  for (const table of ["tenth", "lineitem"]) {
    const copy = (url: string): Promise<unknown> =>
      write(read({ url: cluster.coordinator.url, table }), { url, table: `copy_of_${table}`, shard: "l_orderkey" });
    rows.push([`Reading ${table}`, ...(await traffic(cluster, (url) => drain({ url, table })))]);
    rows.push([`Writing ${table}`, ...(await traffic(cluster, copy))]);
    rows.push([
      `Reading ${table}, \`direct=false\``,
      ...(await traffic(cluster, (url) => drain({ url, table, direct: false }))),
    ]);
  }
  printTable(
    "What passes the coordinator",
    ["From Node", "Bytes to and from the client", "Rows from the shards"],
    rows.toSorted(),
  );
}

export async function benchShards(scale: number, runs: number): Promise<void> {
  const cluster = await startCluster({ shared_buffers: "1GB", max_wal_size: "8GB", autovacuum: "off" });
  try {
    const lineitem = loadLineitem(cluster, scale);
    console.log(`\nTPC-H lineitem at scale ${scale} on three shards: ${lineitem.rows.toLocaleString("en-US")} rows.`);
    printComparison("Spark on three shards: reading lineitem", sparkScans(cluster.coordinator.url, lineitem, runs));
    benchWrites(cluster, scale, runs);
    await benchTraffic(cluster);
  } finally {
    await cluster.stop();
  }
}
