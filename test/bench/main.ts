// npm run bench -- [--scale 1] [--runs 3] [--only node,spark,planning,mariadb,node-writes,spark-writes,other-writes,
//   node-loads,spark-loads,python,python-writes,shards,shard-planning]

import { rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { hasMariadb, startMariadb } from "../servers/mariadb.js";
import { startPostgres } from "../servers/postgres.js";
import { type Lineitem, loadIntoMariadb, loadIntoPostgres } from "./lineitem.js";
import { benchNodeLoads, benchSparkLoads } from "./loads.js";
import { benchNodeReads } from "./node-reads.js";
import { benchNodeWrites } from "./node-writes.js";
import { BENCH_FOLDER, installPeers, mariadb, psql } from "./peers.js";
import { benchPlanning, benchSkew } from "./planning.js";
import { benchPythonReads, benchPythonWrites } from "./python.js";
import { benchShardPlanning } from "./shard-planning.js";
import { benchShards } from "./shards.js";
import { benchSparkOnPostgres, benchSparkScan } from "./spark-reads.js";
import { benchSparkWrites } from "./spark-writes.js";

/** Writes to MariaDB and SQLite take longer for each row, and so get this share of them. */
const SLOW_SHARE = 0.25;

const { values } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "3" },
    only: {
      type: "string",
      default:
        "node,spark,planning,mariadb,node-writes,spark-writes,other-writes,node-loads,spark-loads,python,python-writes,shards,shard-planning",
    },
  },
});
const scale = Number(values.scale);
const runs = Number(values.runs);
const wanted = values.only.split(",");

async function onPostgres(): Promise<Lineitem> {
  const server = await startPostgres({ shared_buffers: "2GB", max_wal_size: "8GB", autovacuum: "off" });
  try {
    const lineitem = loadIntoPostgres(server.url, scale);
    console.log(`TPC-H lineitem at scale ${scale}: ${lineitem.rows.toLocaleString("en-US")} rows.`);
    console.log(`PostgreSQL ${psql(server.url, "SHOW server_version")}.`);
    if (wanted.includes("node")) benchNodeReads(server.url, runs);
    if (wanted.includes("spark")) benchSparkOnPostgres(server.url, lineitem, runs);
    if (wanted.includes("planning")) await benchSkew(server.url);
    if (wanted.includes("planning")) await benchPlanning(server.url);
    if (wanted.includes("node-writes")) benchNodeWrites(server.url, runs);
    if (wanted.includes("spark-writes")) benchSparkWrites("PostgreSQL", server.url, scale, runs);
    if (wanted.includes("node-loads")) benchNodeLoads(server.url, scale, runs);
    if (wanted.includes("spark-loads")) benchSparkLoads(server.url, scale, runs);
    if (wanted.includes("python")) benchPythonReads(server.url, runs);
    if (wanted.includes("python-writes")) benchPythonWrites(server.url, runs);
    return lineitem;
  } finally {
    await server.stop();
  }
}

async function onMariadb(lineitem: Lineitem): Promise<void> {
  const server = await startMariadb(["--innodb-buffer-pool-size=3G", "--innodb-log-file-size=2G"]);
  try {
    console.log(`\n${mariadb(server.url, "SELECT version()")}.`);
    if (wanted.includes("other-writes")) benchSparkWrites("MariaDB", server.url, scale * SLOW_SHARE, runs);
    if (!wanted.includes("mariadb")) return;
    loadIntoMariadb(server.url, scale);
    benchSparkScan("MariaDB", server.url, lineitem, runs);
  } finally {
    await server.stop();
  }
}

installPeers();
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, shared with the server. Node ${process.version}.`);
console.log(`Medians of ${runs} runs, after a first run.`);
if (wanted.includes("shard-planning")) await benchShardPlanning();
if (wanted.includes("shards")) await benchShards(scale, runs);
if (wanted.every((part) => part.startsWith("shard"))) process.exit();
const lineitem = await onPostgres();
if (wanted.includes("other-writes")) {
  const file = join(BENCH_FOLDER, "written.db");
  rmSync(file, { force: true });
  benchSparkWrites("SQLite", `sqlite:${file}`, scale * SLOW_SHARE, runs);
  rmSync(file);
}
if (!hasMariadb()) console.log("MariaDB is left out. To add it: apt-get install mariadb-server");
else if (wanted.includes("mariadb") || wanted.includes("other-writes")) await onMariadb(lineitem);
