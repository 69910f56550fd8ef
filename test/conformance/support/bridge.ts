import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { afterAll } from "vitest";

import { venvProgram, WITH_PYTHON_SUPPORT } from "../../../scripts/commands.js";
import { scratchFolder } from "../../node/support/files.js";

const LOG_KEPT = 4000;

/** Runs a Python script of this folder for the calling file. Each line to it is a call, and each from it a reply. */
export function startBridge(name, ...parameters) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  const bridge = spawn(venvProgram("python"), [script, ...parameters], {
    cwd: scratchFolder(),
    env: WITH_PYTHON_SUPPORT,
  });
  const replies = createInterface(bridge.stdout)[Symbol.asyncIterator]();
  let log = "";
  bridge.stderr.on("data", (chunk) => (log = (log + chunk).slice(-LOG_KEPT)));
  afterAll(async () => {
    bridge.stdin.end();
    if (bridge.exitCode === null) await once(bridge, "exit");
  });

  return async function call(action, members) {
    bridge.stdin.write(JSON.stringify({ action, ...members }) + "\n");
    const { value, done } = await replies.next();
    const reply = done ? { error: `${name} has ended:\n${log}` } : JSON.parse(value);
    if ("error" in reply) throw new Error(reply.error);
    return reply.result;
  };
}
