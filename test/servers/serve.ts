// Starts a server for tests in another language: prints its URL, and stops it when the input ends.
// With the argument `cluster` it starts a coordinator and its shards, and prints their URLs as one line of JSON.

import { once } from "node:events";

import { startCluster } from "./cluster.js";
import { startPostgres } from "./postgres.js";

const started = process.argv[2] === "cluster" ? await startCluster() : await startPostgres();
if ("shards" in started) {
  console.log(JSON.stringify({ coordinator: started.coordinator.url, shards: started.shards.map(({ url }) => url) }));
} else {
  console.log(started.url);
}
await once(process.stdin.resume(), "end");
await started.stop();
