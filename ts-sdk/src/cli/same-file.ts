import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";

/** A file that is yet to be made is known by its path. */
async function identityOf(path: string): Promise<string> {
  const status = await stat(path, { bigint: true }).catch(() => undefined);
  if (status) return `${status.dev} ${status.ino}`;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}

/** Under whatever name. */
export async function isAmong(path: string, files: string[]): Promise<boolean> {
  const identities = await Promise.all(files.map(identityOf));
  return identities.includes(await identityOf(path));
}
