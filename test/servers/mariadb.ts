import { execFileSync, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { freePort, launch, program, type RestartableServer, serverFolder, unprivilegedUser } from "./process.js";

const PASSWORD = "test-server-password";

export function hasMariadb(): boolean {
  return program("mariadbd") !== undefined && program("mariadb-install-db") !== undefined;
}

/** A new server on loopback with one empty database. Its default collation ignores case and trailing spaces. */
export async function startMariadb(settings: string[] = []): Promise<RestartableServer> {
  const folder = serverFolder("mariadb");
  const options = { ...unprivilegedUser(), cwd: folder };
  const common = ["--no-defaults", `--datadir=${join(folder, "data")}`, "--innodb-flush-log-at-trx-commit=0"];
  execFileSync(program("mariadb-install-db") ?? "", [...common, "--skip-test-db"], { ...options, stdio: "pipe" });

  const setup = `CREATE DATABASE IF NOT EXISTS test;\nGRANT ALL ON *.* TO tester@'%' IDENTIFIED BY '${PASSWORD}' WITH GRANT OPTION;\n`;
  writeFileSync(join(folder, "setup.sql"), setup, { mode: 0o644 });
  const port = await freePort();
  const flags = [
    ...common,
    `--init-file=${join(folder, "setup.sql")}`,
    `--socket=${join(folder, "socket")}`,
    `--port=${port}`,
    "--bind-address=127.0.0.1",
    "--skip-name-resolve",
    "--character-set-server=utf8mb4",
    ...settings,
  ];
  // A zone with summer time, so that any use of the server's local time shows.
  const env = { ...process.env, TZ: "America/New_York" };
  return launch({
    url: `mariadb://tester:${PASSWORD}@127.0.0.1:${port}/test`,
    folder,
    start: () => spawn(program("mariadbd") ?? "", flags, { ...options, env, stdio: ["ignore", "ignore", "pipe"] }),
    readyText: "ready for connections",
    haltSignal: "SIGKILL",
  });
}
