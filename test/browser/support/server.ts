import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));

interface RunningPreview {
  address: string;
  /** Presses Ctrl-C, and gives what the command wrote to standard error. */
  stop(): Promise<string>;
}

export async function startPreview(...args: string[]): Promise<RunningPreview> {
  const child = spawn(process.execPath, [CLI, "preview", ...args]);
  const ended = Promise.all([text(child.stderr), once(child, "exit")]).then(([stderr]) => stderr);
  const [address] = await Promise.race([once(createInterface(child.stdout), "line"), ended.then(() => [])]);
  if (!address) throw new Error(await ended);
  return {
    address,
    stop() {
      child.kill("SIGINT");
      return ended;
    },
  };
}
