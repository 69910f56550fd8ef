// What each sample starts with, and what it says of itself.

import type { Draft } from "../sources/source.js";
import type { Database, Shape } from "./catalog.js";

const SELECTS: Record<Shape, string> = {
  plain: `SELECT * FROM orders
WHERE total > 100
  AND fx_rate < 1.5
  AND note LIKE 'gift_wrap%'`,
  skewed: `SELECT id, customer_id, region, status, total
FROM orders`,
  sharded: `SELECT * FROM orders
WHERE region <> 'africa'
  AND fx_rate < 1.5
  AND note LIKE 'gift_wrap%'`,
};

const SHARDING: Record<Database, string> = {
  postgresql: "A coordinator keeps each region on a shard of its own. Filter on region to prune them.",
  sqlite: "Four files, one for each region, are listed in shards.",
  mariadb: "Four databases, one for each region, are listed in shards.",
  iris: "IRIS lets no client address a shard, so the ranges are spread over four nodes.",
  kinetica: "Kinetica shards it by customer_id. A read goes to the head, and a write can go to each worker.",
  generic: "Four databases, one for each region, are listed in shards.",
};

const RECORDED = "The answers were recorded from a real database.";
const ORIGINS: Record<Database, string> = {
  postgresql: RECORDED,
  sqlite: RECORDED,
  mariadb: RECORDED,
  iris: "The answers follow IRIS's documentation, and come from no server.",
  kinetica: "The answers were recorded from a stand-in, and not from Kinetica.",
  generic: "The answers were recorded from PostgreSQL over ODBC.",
};

function skew(database: Database): string {
  const learnsShares = ["postgresql", "sqlite", "mariadb"].includes(database);
  const effect = learnsShares
    ? "Remove partitionColumn, and the partitions even out."
    : "This dialect cannot see that, and takes its ranges to be equally full.";
  return `One customer has four orders in ten. ${effect}`;
}

export function aboutSample(database: Database, shape: Shape): string {
  const stories = {
    plain: "A year of a shop's orders. Try each dialect, and see the filters change.",
    skewed: skew(database),
    sharded: SHARDING[database],
  };
  return `${stories[shape]} ${ORIGINS[database]}`;
}

export function startOfSample(database: Database, shape: Shape): Draft {
  const options = shape === "skewed" ? ["partitionColumn=customer_id"] : [];
  if (database === "generic") options.push("numPartitions=8");
  if (database === "kinetica" && shape === "sharded") options.push("ingester.multi_head=true");
  const hasWorkers = shape === "sharded" && ["postgresql", "mariadb", "iris"].includes(database);
  return {
    select: SELECTS[shape],
    options: options.join("\n"),
    workerHost: hasWorkers ? String.raw`^db(\d+) => spark$1` : "",
    parallelism: shape === "sharded" ? "12" : "8",
  };
}
