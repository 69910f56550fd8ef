// Plain JavaScript, because it runs before anything that could run TypeScript is installed.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const stamp = `${root}node_modules/.shardwise-lock`;
const lock = createHash("sha256")
  .update(readFileSync(`${root}package-lock.json`))
  .digest("hex");

function run(command, args, stdio) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio,
    shell: command === "npm" && process.platform === "win32",
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  process.stderr.write("Installing the npm packages\n");
  const install = existsSync(`${root}node_modules`) ? ["install", "--no-save"] : ["ci"];
  run(
    "npm",
    [...install, "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"],
    ["ignore", "ignore", "inherit"],
  );
  writeFileSync(stamp, lock);
}
run(process.execPath, ["--import", "tsx", "scripts/tasks.ts", ...process.argv.slice(2)], "inherit");
