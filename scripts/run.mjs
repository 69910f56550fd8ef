// Plain JavaScript, because it runs before anything that could run TypeScript is installed.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

/** Set while the packages are installed, which runs this script again, as `prepare`. */
const INSTALLING = "SHARDWISE_INSTALLING";
/** What the npm that runs `prepare` was told is not meant for the one that installs the build's tools. */
const OWN_SETTINGS = ["--include=dev", "--no-global", "--no-dry-run", "--no-audit", "--no-fund", "--loglevel=error"];

if (process.env[INSTALLING]) process.exit();

const root = fileURLToPath(new URL("..", import.meta.url));
const stamp = `${root}node_modules/.shardwise-lock`;
const lock = createHash("sha256")
  .update(readFileSync(`${root}package-lock.json`))
  .digest("hex");

function run(command, args, stdio, env = process.env) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio,
    env,
    shell: command === "npm" && process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  process.stderr.write("Installing the npm packages\n");
  const install = existsSync(`${root}node_modules`) ? ["install", "--no-save"] : ["ci"];
  const place = ["--prefix", root];
  run("npm", [...install, ...place, ...OWN_SETTINGS], ["ignore", "ignore", "inherit"], {
    ...process.env,
    [INSTALLING]: "1",
  });
  writeFileSync(stamp, lock);
}
run(process.execPath, ["--import", "tsx", "scripts/tasks.ts", ...process.argv.slice(2)], "inherit");
