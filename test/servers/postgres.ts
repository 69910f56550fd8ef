import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { copyTemplate, PASSWORD, programOptions } from "./postgres-template.js";
import { freePort, launch, type RestartableServer, serverFolder } from "./process.js";

const FIRST_VERSION_WITH: Record<string, number> = { scram_iterations: 16 };

/**
 * A new, empty server on 127.0.0.1, or on the IPv4 addresses in `listen_addresses`.
 * Its default collation is English, as on most real servers.
 */
export async function startPostgres(settings: Record<string, string> = {}): Promise<RestartableServer> {
  const folder = serverFolder("postgres");
  return servePostgres(copyTemplate(join(folder, "data")), folder, settings);
}

/** Serves the folder `data` in `folder`. Stopping the server removes `folder`. */
export async function servePostgres(
  program: string,
  folder: string,
  settings: Record<string, string>,
  environment: Record<string, string> = {},
): Promise<RestartableServer> {
  const data = join(folder, "data");
  const host = settings.listen_addresses?.split(",")[0] ?? "127.0.0.1";
  const all = {
    port: await freePort(host),
    listen_addresses: host,
    unix_socket_directories: "",
    fsync: "off",
    timezone: "UTC",
    ...settings,
  };
  const major = Number(readFileSync(join(data, "PG_VERSION"), "utf8"));
  const known = Object.entries(all).filter(([name]) => major >= (FIRST_VERSION_WITH[name] ?? 0));
  const flags = ["-D", data, ...known.flatMap(([name, value]) => ["-c", `${name}=${value}`])];
  return launch({
    url: `postgresql://postgres:${PASSWORD}@${host}:${all.port}/postgres`,
    folder,
    start: () => spawn(program, flags, { ...programOptions(folder, environment), stdio: ["ignore", "ignore", "pipe"] }),
    readyText: "ready to accept connections",
    haltSignal: "SIGQUIT",
  });
}
