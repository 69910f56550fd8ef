import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

import { program } from "./process.js";

const DEBIAN_VERSIONS = "/usr/lib/postgresql";

/** The folder of the newest PostgreSQL that Debian has installed, or else of the one on the path. */
export function systemPrograms(): string | undefined {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS).map(Number) : [];
  const debian = versions.sort((left, right) => right - left).map((version) => `${DEBIAN_VERSIONS}/${version}/bin`);
  const initdb = [...debian.map((folder) => join(folder, "initdb")), program("initdb") ?? ""].find(existsSync);
  return initdb && dirname(realpathSync(initdb));
}

export function postgresPrograms(): string {
  const folder = process.env.SHARDWISE_TEST_POSTGRES || systemPrograms();
  if (folder) return folder;
  throw new Error(
    "The tests need PostgreSQL 15 or later. Install it, or name its bin folder in SHARDWISE_TEST_POSTGRES.",
  );
}
