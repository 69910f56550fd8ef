import { performance } from "node:perf_hooks";
import process from "node:process";

import { read, write } from "shardwise";

const [url, table] = process.argv.slice(2);
const measured = {};

async function timed(name, work) {
  const started = performance.now();
  const result = await work();
  measured[name] = { seconds: (performance.now() - started) / 1000, peakBytes: process.resourceUsage().maxRSS * 1024 };
  return result;
}

const data = await timed("read", () => read({ url, table }).toTable());
await timed("write", () => write(data, { url, table: "written" }));
process.stdout.write(JSON.stringify(measured));
