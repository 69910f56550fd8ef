import { startCluster } from "../servers/cluster.js";
import { LINEITEM_COLUMNS } from "./lineitem.js";
import { psql } from "./peers.js";
import { planningMilliseconds } from "./planning.js";
import { printTable } from "./report.js";

const SHARDS = 1000;
const RUNS = 30;

/** A thousand real tables, each in a schema of its own, on three servers. */
export async function benchShardPlanning(): Promise<void> {
  const cluster = await startCluster();
  const { url } = cluster.coordinator;
  try {
    psql(url, `CREATE TABLE lineitem (${LINEITEM_COLUMNS}) PARTITION BY HASH (l_orderkey)`);
    const listed: string[] = [];
    for (const [index, shard] of cluster.shards.entries()) {
      const own = Array.from({ length: SHARDS }, (_, number) => number).filter((number) => number % 3 === index);
      const bound = (number: number): string => `FOR VALUES WITH (MODULUS ${SHARDS}, REMAINDER ${number})`;
      const place = (number: number): string =>
        `SERVER shard${index + 1} OPTIONS (schema_name 's${number}', table_name 'lineitem')`;
      psql(shard.url, ...own.map((number) => `CREATE SCHEMA s${number} CREATE TABLE lineitem (${LINEITEM_COLUMNS})`));
      psql(
        url,
        ...own.map(
          (number) => `CREATE FOREIGN TABLE part${number} PARTITION OF lineitem ${bound(number)} ${place(number)}`,
        ),
      );
      listed.push(...own.map((number) => `${shard.url}?currentSchema=s${number}`));
    }
    const read = { table: "lineitem", where: "l_quantity > 5" };
    printTable(
      `Planning a filtered read of lineitem from ${SHARDS.toLocaleString("en-US")} shards in the core`,
      ["Topology", "Median ms", "Slowest ms"],
      [
        ["A coordinator's map", ...(await planningMilliseconds({ url, ...read }, RUNS))],
        ["A `shards` list", ...(await planningMilliseconds({ shards: listed, ...read }, RUNS))],
      ],
    );
  } finally {
    await cluster.stop();
  }
}
