// npm run bench -- [--scale 1] [--runs 5] [--only node,spark]

import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";

import { startPostgres } from "../servers/postgres.js";
import { loadIntoPostgres } from "./lineitem.js";
import { benchNodeReads } from "./node-reads.js";
import { installPeers, psql } from "./peers.js";
import { benchSparkReads } from "./spark-reads.js";

const { values } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "5" },
    only: { type: "string", default: "node,spark" },
  },
});
const runs = Number(values.runs);
const wanted = values.only.split(",");

installPeers();
const server = await startPostgres({ shared_buffers: "2GB", max_wal_size: "8GB", autovacuum: "off" });
try {
  const lineitem = loadIntoPostgres(server.url, Number(values.scale));
  console.log(`TPC-H lineitem at scale ${values.scale}: ${lineitem.rows.toLocaleString("en-US")} rows.`);
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, shared with the server.`);
  console.log(
    `PostgreSQL ${psql(server.url, "SHOW server_version")}, Node ${process.version}. Medians of ${runs} runs.`,
  );
  if (wanted.includes("node")) benchNodeReads(server.url, runs);
  if (wanted.includes("spark")) benchSparkReads(server.url, lineitem, runs);
} finally {
  await server.stop();
}
