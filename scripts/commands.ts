import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function venvProgram(name: string, venv = join(ROOT, ".venv")): string {
  return join(venv, process.platform === "win32" ? "Scripts" : "bin", name);
}

export function npmProgram(name: string): string {
  return join(ROOT, "node_modules", ".bin", name);
}

/** Runs a program to its end, and ends this process too if it fails. */
export function run(program: string, args: string[], options: { cwd?: string; quiet?: boolean } = {}): void {
  const { status, error } = spawnSync(program, args, {
    cwd: options.cwd ?? ROOT,
    // A build's chatter stays off standard output, which may be carrying data.
    stdio: options.quiet ? ["ignore", process.stderr, process.stderr] : "inherit",
  });
  if (error) console.error(`Cannot run ${program}: ${error.message}. The README lists what must be installed.`);
  if (status !== 0) process.exit(status ?? 1);
}

/** The environment of a script that imports from `test/python`. */
export const WITH_PYTHON_SUPPORT = { ...process.env, PYTHONPATH: join(ROOT, "test", "python") };
