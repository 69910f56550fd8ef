import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";

import {
  archiveSparkClasses,
  buildAll,
  buildAssets,
  buildNode,
  fetchJdbcDriver,
  installOldestSpark,
  installPython,
  IRIS_JDBC_DRIVER,
} from "./build.js";
import { npmProgram, ROOT, run, venvProgram } from "./commands.js";

type Command = [program: string, ...args: string[]];

const MAVEN_FLAGS = ["--batch-mode", "--quiet", "--file", "py-bindings/jvm/pom.xml"];
/** It imports a package that the oldest Spark's environment has no other use for. */
const KINETICA_CLIENT_TEST = "test/python/test_kinetica_client.py";
const OPTION_REFERENCE = ["--import", "tsx", "scripts/option-reference.ts"];

function start(args: string[]): void {
  buildNode();
  const cwd = process.env.INIT_CWD ?? ROOT;
  run(process.execPath, [join(ROOT, "dist/cli/main.js"), ...(args.length > 0 ? args : ["demo", "demo"])], { cwd });
}

function test(): Promise<void> {
  buildAll();
  fetchJdbcDriver(IRIS_JDBC_DRIVER);
  archiveSparkClasses();
  const oldest = installOldestSpark();
  // The longest come first. Vitest has two workers, which often wait for a server.
  return runSideBySide([
    [npmProgram("vitest"), "run"],
    [venvProgram("pytest"), "test/python", "-m", "not own_jvm and not only_oldest"],
    [venvProgram("pytest"), "test/packages"],
    [venvProgram("pytest"), "test/python", "-m", "own_jvm"],
    [venvProgram("pytest", oldest), "test/python", "-m", "oldest or only_oldest", `--ignore=${KINETICA_CLIENT_TEST}`],
  ]);
}

function conformanceTest(args: string[]): void {
  buildAll();
  run(npmProgram("vitest"), ["run", "test/conformance", ...args]);
}

function packagesTest(args: string[]): void {
  buildAll();
  run(venvProgram("pytest"), ["test/packages", ...args]);
}

function quickTest(args: string[]): void {
  buildNode();
  run(npmProgram("vitest"), ["run", "--exclude", "**/*.slow.test.ts", ...args]);
}

/** Runs one program on each core. Each one's output is shown whole, and a failure does not stop the others. */
async function runSideBySide(commands: Command[]): Promise<void> {
  const waiting = commands.values();
  async function takeTurns(): Promise<void> {
    for (const [program, ...args] of waiting) {
      const child = spawn(program, args, { cwd: ROOT, stdio: ["ignore", "pipe", "pipe"] });
      const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
      process.stdout.write(output);
      process.stderr.write(errors);
      if (child.exitCode !== 0) process.exitCode = 1;
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, takeTurns));
}

function lint(): Promise<void> {
  // The build checks the types of the core and the SDK.
  buildNode();
  installPython();
  return runSideBySide([
    [npmProgram("eslint"), "--max-warnings", "0", "."],
    ["mvn", ...MAVEN_FLAGS, "spotless:check", "checkstyle:check"],
    [npmProgram("prettier"), "--check", "--log-level", "warn", "."],
    [npmProgram("tsc"), "-p", "scripts"],
    [npmProgram("tsc"), "-p", "ts-sdk/preview"],
    [process.execPath, ...OPTION_REFERENCE, "--check"],
    [
      venvProgram("mypy"),
      "--config-file",
      "py-bindings/pyproject.toml",
      "py-bindings/src",
      "py-bindings/hatch_build.py",
    ],
    [venvProgram("ruff"), "check", "."],
    [venvProgram("ruff"), "format", "--check", "py-bindings", "test"],
  ]);
}

function format(): void {
  installPython();
  run(npmProgram("prettier"), ["--write", "--log-level", "warn", "."]);
  run(venvProgram("ruff"), ["format", "--quiet", "py-bindings", "test"]);
  run("mvn", [...MAVEN_FLAGS, "spotless:apply"]);
  buildNode();
  run(process.execPath, OPTION_REFERENCE);
}

function bench(args: string[]): void {
  buildAll();
  run(process.execPath, ["--import", "tsx", "test/bench/main.ts", ...args]);
}

function faults(args: string[]): void {
  buildAll();
  archiveSparkClasses();
  run(process.execPath, ["--import", "tsx", "test/faults/main.ts", ...args]);
}

const TASKS: Record<string, (args: string[]) => void | Promise<void>> = {
  setup: buildAll,
  build: buildNode,
  "build:assets": buildAssets,
  start,
  test,
  "test:conformance": conformanceTest,
  "test:packages": packagesTest,
  "test:quick": quickTest,
  lint,
  format,
  bench,
  faults,
};

const [name = "", ...args] = process.argv.slice(2);
const task = TASKS[name];
if (!task) throw new Error(`The tasks are ${Object.keys(TASKS).join(", ")}.`);
await task(args);
