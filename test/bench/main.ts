// npm run bench -- [--scale 0.5] [--runs 3] [--only PART,...] [--hosts node,python,spark] [--tables lineitem,wide]

import { rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { hasMariadb, startMariadb } from "../servers/mariadb.js";
import { startPostgres } from "../servers/postgres.js";
import { benchExtremes } from "./extremes.js";
import { loadIntoMariadb, loadIntoPostgres } from "./lineitem.js";
import { benchNodeLoads, benchSparkLoads } from "./loads.js";
import { BENCH_FOLDER, installPeers, mariadb, psql } from "./peers.js";
import { benchPlanning, benchSkew } from "./planning.js";
import { benchPreview } from "./preview.js";
import { benchNodeReads, benchPythonReads, benchPythonStart, benchSparkReads } from "./reads.js";
import { printComparison } from "./report.js";
import { benchShardPlanning } from "./shard-planning.js";
import { benchShards } from "./shards.js";
import { benchPushdown, sparkScans } from "./spark-reads.js";
import { benchSparkWrites } from "./spark-writes.js";
import type { BenchTable } from "./table.js";
import { benchTenfold } from "./tenfold.js";
import { loadWide } from "./wide.js";
import { benchWrites } from "./writes.js";

/** Writes to MariaDB and SQLite take longer for each row, and so get this share of them. */
const SLOW_SHARE = 0.25;

const PARTS = [
  "reads",
  "writes",
  "appends",
  "loads",
  "pushdown",
  "planning",
  "start",
  "tenfold",
  "mariadb",
  "other-writes",
  "shards",
  "shard-planning",
  "preview",
  "extremes",
];

const { values } = parseArgs({
  options: {
    scale: { type: "string", default: "0.5" },
    runs: { type: "string", default: "3" },
    only: { type: "string", default: PARTS.join() },
    hosts: { type: "string", default: "node,python,spark" },
    tables: { type: "string", default: "lineitem,wide" },
  },
});
const scale = Number(values.scale);
const runs = Number(values.runs);
const wanted = values.only.split(",");
const hosts = values.hosts.split(",");
const unknown = wanted.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no part ${unknown}. The parts are ${PARTS.join(", ")}.`);

async function onTable(url: string, table: BenchTable): Promise<void> {
  if (wanted.includes("reads")) {
    if (hosts.includes("node")) await benchNodeReads(url, table, runs);
    if (hosts.includes("python")) await benchPythonReads(url, table, runs);
    if (hosts.includes("spark")) await benchSparkReads(url, table, runs);
  }
  if (wanted.includes("writes")) benchWrites(url, table, runs, hosts);
}

async function onPostgres(): Promise<BenchTable> {
  const server = await startPostgres({ shared_buffers: "2GB", max_wal_size: "8GB", autovacuum: "off" });
  try {
    const lineitem = loadIntoPostgres(server.url, scale);
    console.log(`TPC-H lineitem at scale ${scale}: ${lineitem.rows.toLocaleString("en-US")} rows.`);
    console.log(`PostgreSQL ${psql(server.url, "SHOW server_version")}.`);
    if (values.tables.includes("lineitem")) await onTable(server.url, lineitem);
    if (values.tables.includes("wide") && (wanted.includes("reads") || wanted.includes("writes"))) {
      await onTable(server.url, loadWide(server.url, scale));
    }
    if (wanted.includes("appends")) benchSparkWrites("PostgreSQL", server.url, scale, runs);
    if (wanted.includes("loads") && hosts.includes("node")) benchNodeLoads(server.url, scale, runs);
    if (wanted.includes("loads") && hosts.includes("spark")) benchSparkLoads(server.url, scale, runs);
    if (wanted.includes("pushdown")) benchPushdown(server.url, lineitem, runs);
    if (wanted.includes("planning")) await benchSkew(server.url);
    if (wanted.includes("planning")) await benchPlanning(server.url);
    if (wanted.includes("start")) benchPythonStart(server.url, runs);
    if (wanted.includes("tenfold")) benchTenfold(server.url, lineitem, hosts);
    return lineitem;
  } finally {
    await server.stop();
  }
}

async function onMariadb(lineitem: BenchTable): Promise<void> {
  const server = await startMariadb(["--innodb-buffer-pool-size=3G", "--innodb-log-file-size=2G"]);
  try {
    console.log(`\n${mariadb(server.url, "SELECT version()")}.`);
    if (wanted.includes("other-writes")) benchSparkWrites("MariaDB", server.url, scale * SLOW_SHARE, runs);
    if (!wanted.includes("mariadb")) return;
    loadIntoMariadb(server.url, scale);
    printComparison("Spark on MariaDB: reading lineitem", sparkScans(server.url, lineitem, runs));
  } finally {
    await server.stop();
  }
}

if (wanted.some((part) => part !== "preview" && part !== "extremes")) installPeers();
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, shared with the server. Node ${process.version}.`);
console.log(`Medians of ${runs} runs, after a first run.`);
if (wanted.includes("shard-planning")) await benchShardPlanning();
if (wanted.includes("shards")) await benchShards(scale, runs);
if (wanted.includes("preview")) await benchPreview();
if (wanted.includes("extremes")) await benchExtremes(hosts);
if (wanted.every((part) => part.startsWith("shard") || ["preview", "extremes"].includes(part))) process.exit();
const lineitem = await onPostgres();
if (wanted.includes("other-writes")) {
  const file = join(BENCH_FOLDER, "written.db");
  rmSync(file, { force: true });
  benchSparkWrites("SQLite", `sqlite:${file}`, scale * SLOW_SHARE, runs);
  rmSync(file);
}
if (!hasMariadb()) console.log("MariaDB is left out. To add it: apt-get install mariadb-server");
else if (wanted.includes("mariadb") || wanted.includes("other-writes")) await onMariadb(lineitem);
