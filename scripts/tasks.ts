import { join } from "node:path";

import { buildAll, buildNode, installPython } from "./build.js";
import { npmProgram, ROOT, run, venvProgram } from "./commands.js";

function maven(...goals: string[]): void {
  run("mvn", ["--batch-mode", "--quiet", ...goals], { cwd: join(ROOT, "py-bindings", "jvm") });
}

function start(args: string[]): void {
  buildNode();
  const cwd = process.env.INIT_CWD ?? ROOT;
  run(process.execPath, [join(ROOT, "dist/cli/main.js"), ...(args.length > 0 ? args : ["demo", "demo"])], { cwd });
}

function test(): void {
  buildAll();
  run(npmProgram("vitest"), ["run"]);
  run(venvProgram("pytest"), ["test/python"]);
}

function conformanceTest(args: string[]): void {
  buildAll();
  run(npmProgram("vitest"), ["run", "test/conformance", ...args]);
}

function quickTest(args: string[]): void {
  buildNode();
  run(npmProgram("vitest"), ["run", "--exclude", "**/*.slow.test.ts", ...args]);
}

function lint(): void {
  buildNode();
  installPython();
  run(npmProgram("prettier"), ["--check", "--log-level", "warn", "."]);
  run(npmProgram("eslint"), ["--max-warnings", "0", "."]);
  run(npmProgram("asc"), ["--noEmit"]);
  run(npmProgram("tsc"), ["-p", "ts-sdk", "--noEmit"]);
  run(npmProgram("tsc"), ["-p", "scripts"]);
  run(venvProgram("ruff"), ["check", "."]);
  run(venvProgram("ruff"), ["format", "--check", "py-bindings", "test"]);
  run(venvProgram("mypy"), ["--config-file", "py-bindings/pyproject.toml", "py-bindings/src"]);
  maven("spotless:check", "checkstyle:check");
}

function format(): void {
  installPython();
  run(npmProgram("prettier"), ["--write", "--log-level", "warn", "."]);
  run(venvProgram("ruff"), ["format", "--quiet", "py-bindings", "test"]);
  maven("spotless:apply");
}

function bench(args: string[]): void {
  buildAll();
  run(process.execPath, ["--import", "tsx", "test/bench/main.ts", ...args]);
}

const TASKS: Record<string, (args: string[]) => void> = {
  setup: buildAll,
  build: buildNode,
  start,
  test,
  "test:conformance": conformanceTest,
  "test:quick": quickTest,
  lint,
  format,
  bench,
};

const [name = "", ...args] = process.argv.slice(2);
const task = TASKS[name];
if (!task) throw new Error(`The tasks are ${Object.keys(TASKS).join(", ")}.`);
task(args);
