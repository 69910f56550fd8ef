// What all the PostgreSQL servers of a process share: the programs, and a data folder to copy.

import { execFileSync, type SpawnOptions } from "node:child_process";
import { chmodSync, chownSync, cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { postgresPrograms } from "./postgres-programs.js";
import { serverFolder, unprivilegedUser } from "./process.js";

export const PASSWORD = "test-server-password";

interface Template {
  bin: string;
  data: string;
}

let template: Template | undefined;

export function programOptions(folder: string, environment: Record<string, string> = {}): SpawnOptions {
  return { ...unprivilegedUser(), cwd: folder, env: { ...process.env, LC_ALL: "C", ...environment } };
}

/** Makes the folder `data` in `folder`, with the programs in `bin`. */
export function initialiseData(bin: string, folder: string): void {
  writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
  const locale = ["--encoding=UTF8", "--locale-provider=icu", "--icu-locale=en-US"];
  const login = ["--username=postgres", "--auth=scram-sha-256", `--pwfile=${join(folder, "password")}`];
  const flags = ["--no-sync", ...locale, ...login, join(folder, "data")];
  execFileSync(join(bin, "initdb"), flags, { ...programOptions(folder), stdio: "pipe" });
}

function makeTemplate(): Template {
  const folder = serverFolder("postgres-template");
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const bin = postgresPrograms();
  initialiseData(bin, folder);
  return { bin, data: join(folder, "data") };
}

/** A server refuses a data folder that another user owns or may enter. */
function giveToServerUser(data: string): void {
  chmodSync(data, 0o700);
  const { uid, gid } = unprivilegedUser();
  if (uid === undefined || gid === undefined) return;
  chownSync(data, uid, gid);
  for (const name of readdirSync(data, { recursive: true, encoding: "utf8" })) chownSync(join(data, name), uid, gid);
}

/** Makes `data` the data folder of a new server, and gives the program that serves it. */
export function copyTemplate(data: string): string {
  const original = (template ??= makeTemplate());
  cpSync(original.data, data, { recursive: true });
  giveToServerUser(data);
  return join(original.bin, "postgres");
}
