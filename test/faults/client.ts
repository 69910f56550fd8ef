import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { fetchJdbcDriver, MARIADB_JDBC_DRIVER } from "../../scripts/build.js";
import { ROOT, venvProgram, WITH_PYTHON_SUPPORT } from "../../scripts/commands.js";

/** Far beyond what any call needs. One that takes so long hangs. */
const HANG_SECONDS = 120;
const LOG_KEPT = 4000;

const script = (name) => fileURLToPath(new URL(`clients/${name}`, import.meta.url));
const COMMANDS = {
  node: () => [process.execPath, "--import", "tsx", script("node-client.ts")],
  python: () => [venvProgram("python"), script("python_client.py")],
  spark: () => [venvProgram("python"), script("spark_client.py"), fetchJdbcDriver(MARIADB_JDBC_DRIVER)],
};

export const HOSTS = Object.keys(COMMANDS);

/**
 * A host in a process group of its own, which is started again after a kill. Each line to it is a list of calls to run at
 * once, and each line from it has, for each call, its `rows` or its `error`.
 */
export class Client {
  constructor(host) {
    this.host = host;
  }

  async ready() {
    if (this.child) return;
    const [program, ...parameters] = COMMANDS[this.host]();
    this.child = spawn(program, parameters, { cwd: ROOT, detached: true, env: WITH_PYTHON_SUPPORT });
    this.replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();
    this.log = "";
    this.child.stderr.on("data", (chunk) => (this.log = (this.log + chunk).slice(-LOG_KEPT)));
    this.child.stdin.on("error", () => undefined);
    await this.run([]);
  }

  /** A call that a kill ended has `isKilled`. */
  async run(calls) {
    const child = this.child;
    let hangs = false;
    const watchdog = setTimeout(() => {
      hangs = true;
      void this.kill();
    }, HANG_SECONDS * 1000);
    child.stdin.write(JSON.stringify(calls) + "\n");
    const { value, done } = await this.replies.next();
    clearTimeout(watchdog);
    if (!done) return JSON.parse(value);
    if (hangs) throw new Error("The client hangs.");
    if (this.child !== child) return calls.map(() => ({ isKilled: true }));
    this.child = undefined;
    throw new Error(`The client crashed:\n${this.log}`);
  }

  async kill() {
    const child = this.child;
    this.child = undefined;
    if (!child || child.exitCode !== null) return;
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
  }

  killExecutors() {
    const search = ["--pgroup", String(this.child.pid), "--full", "CoarseGrainedExecutorBackend"];
    const ids = execFileSync("pgrep", search, { encoding: "utf8" });
    for (const id of ids.trim().split("\n")) process.kill(Number(id), "SIGKILL");
  }
}
