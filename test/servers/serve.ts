// Starts a server for tests in another language: describes it in one line of JSON, and stops it when the input ends.
// The first argument is its kind. If a program for it is not installed, the line has only `missing`.

import { once } from "node:events";

import { startCluster } from "./cluster.js";
import { StandIn } from "./kinetica/stand-in.js";
import { missingForStores } from "./kinetica/stores.js";
import { hasMariadb, startMariadb } from "./mariadb.js";
import { missingForPgbouncer, startPgbouncer } from "./pgbouncer.js";
import { startPostgres } from "./postgres.js";
import { missingForKerberos, startKerberosPostgres } from "./postgres-kerberos.js";
import { missingForTls, startTlsPostgres } from "./postgres-tls.js";

interface Kind {
  missing?: () => string;
  start: () => Promise<{ stop(): Promise<void> }>;
}

const [name = "", serverUrl = ""] = process.argv.slice(2);
const KINDS: Record<string, Kind> = {
  postgres: { start: startPostgres },
  cluster: { start: startCluster },
  mariadb: { missing: () => (hasMariadb() ? "" : "apt-get install mariadb-server"), start: () => startMariadb() },
  kinetica: { start: () => StandIn.start() },
  "kinetica-tls": { missing: missingForStores, start: () => StandIn.start({ tls: true }) },
  pgbouncer: { missing: missingForPgbouncer, start: () => startPgbouncer(serverUrl) },
  tls: { missing: missingForTls, start: startTlsPostgres },
  kerberos: { missing: missingForKerberos, start: startKerberosPostgres },
};

const kind = KINDS[name];
if (!kind) throw new Error(`Give one of ${Object.keys(KINDS).join(", ")}.`);
const missing = kind.missing?.();
if (missing) {
  console.log(JSON.stringify({ missing }));
} else {
  const started = await kind.start();
  console.log(JSON.stringify(started));
  await once(process.stdin.resume(), "end");
  await started.stop();
}
