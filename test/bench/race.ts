import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { ROOT, venvProgram } from "../../scripts/commands.js";
import { BENCH_FOLDER, installPythonPeers, jdbcClassPath } from "./peers.js";
import type { Contender, Measurement } from "./report.js";
import type { BenchTable } from "./table.js";

export const HERE = join(ROOT, "test", "bench");

function runPython<Result>(script: string, parameters: string[]): Result {
  const options = { cwd: BENCH_FOLDER, stdio: "pipe", encoding: "utf8" } as const;
  return JSON.parse(execFileSync(venvProgram("python"), [join(HERE, script), ...parameters], options)) as Result;
}

/**
 * A process for each run, taking turns so that a slow minute hits all alike. Its whole time counts, unless it prints its own.
 * `after` follows each run, outside its time, and may give its result.
 */
export function race(commands: Record<string, string[]>, runs: number, after?: () => string): Contender[] {
  const contenders = Object.keys(commands).map((name): Contender => ({ name, runs: [] }));
  for (let round = 0; round <= runs; round++) {
    for (const contender of contenders) {
      const run = runPython<Measurement>("measure.py", commands[contender.name] ?? []);
      contender.runs.push({ ...run, result: after?.() ?? run.result });
    }
  }
  return contenders;
}

export function pythonJob(url: string, table: BenchTable): (...parameters: (string | number)[]) => string[] {
  const start = [installPythonPeers(), join(HERE, "python_job.py"), url, table.name, table.key, table.text];
  return (...parameters) => [...start, ...parameters.map(String)];
}

export function runSparkJob<Result>(script: string, job: object): Result {
  return runPython<Result>(script, [JSON.stringify({ ...job, classPath: jdbcClassPath() })]);
}

export function jdbcLogin(url: string): object {
  if (url.startsWith("sqlite:")) return { url: `jdbc:${url}` };
  const { protocol, host, pathname, username: user, password } = new URL(url);
  // Spark has its MySQL dialect only for that scheme.
  const isMariadb = protocol === "mariadb:";
  return {
    url: isMariadb ? `jdbc:mysql://${host}${pathname}?permitMysqlScheme` : `jdbc:${protocol}//${host}${pathname}`,
    user,
    password,
  };
}
