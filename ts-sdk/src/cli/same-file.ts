import { readlink, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";

import type { DatabaseFiles } from "../core/messages.js";

const MOST_LINKS = 40;

/** Unlike `realpath`, it also follows a link to a file that is yet to be made. */
async function destinationOf(path: string, links = 0): Promise<string> {
  const folder = await realpath(dirname(path)).catch(() => resolve(dirname(path)));
  const target = links < MOST_LINKS ? await readlink(path).catch(() => undefined) : undefined;
  if (target === undefined) return join(folder, basename(path));
  // `join` would cancel a `..` against a link before it.
  return destinationOf(isAbsolute(target) ? target : folder + sep + target, links + 1);
}

async function identityOf(path: string): Promise<string> {
  const status = await stat(path, { bigint: true }).catch(() => undefined);
  return status ? `${status.dev} ${status.ino}` : destinationOf(path);
}

/** Under whatever name. */
export async function holdsDatabase(path: string, databases: DatabaseFiles[]): Promise<boolean> {
  const identity = await identityOf(path);
  for (const database of databases) {
    const real = await destinationOf(database.path);
    const identities = await Promise.all(database.suffixes.map((suffix) => identityOf(real + suffix)));
    if (identities.includes(identity)) return true;
  }
  return false;
}
