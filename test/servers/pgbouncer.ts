import { execFileSync, spawn } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { freePort, program, type Server, serverFolder, stopper, unprivilegedUser, untilReady } from "./process.js";

/** What must be installed first, or "" if nothing is missing. */
export function missingForPgbouncer(): string {
  return program("pgbouncer") === undefined ? "apt-get install pgbouncer" : "";
}

/** Before 1.21 it cannot track prepared statements, and refuses the setting that turns that off. */
function canTrackStatements(pgbouncer: string): boolean {
  const version = execFileSync(pgbouncer, ["--version"], { encoding: "utf8" });
  return !/^PgBouncer 1\.(1?\d|20)\./.test(version);
}

/** PgBouncer in transaction mode, with two connections to the database of `serverUrl`. */
export async function startPgbouncer(serverUrl: string): Promise<Server> {
  const pgbouncer = program("pgbouncer") ?? "";
  const folder = serverFolder("pgbouncer");
  const url = new URL(serverUrl);
  const port = await freePort();
  const settings = [
    "[databases]",
    `* = host=${url.hostname} port=${url.port}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_file = users.txt",
    "pool_mode = transaction",
    "default_pool_size = 2",
    ...(canTrackStatements(pgbouncer) ? ["max_prepared_statements = 0"] : []),
  ];
  writeFileSync(join(folder, "pgbouncer.ini"), `${settings.join("\n")}\n`, { mode: 0o644 });
  writeFileSync(join(folder, "users.txt"), `"${url.username}" "${url.password}"\n`, { mode: 0o644 });

  const options = { ...unprivilegedUser(), cwd: folder };
  const server = spawn(pgbouncer, ["pgbouncer.ini"], { ...options, stdio: ["ignore", "ignore", "pipe"] });
  const stop = stopper(server, "SIGKILL");
  await untilReady(server, "process up");
  url.port = String(port);
  return {
    url: url.href,
    async stop() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
