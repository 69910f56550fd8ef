// Starts a server for tests in another language: prints its URL, and stops it when the input ends.

import { once } from "node:events";

import { startPostgres } from "./postgres.js";

const server = await startPostgres();
console.log(server.url);
await once(process.stdin.resume(), "end");
await server.stop();
