import { createHash } from "node:crypto";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

import { npmProgram, ROOT, run, venvProgram } from "./commands.js";
import { copyLicenses, NPM_LICENSES, WHEEL_LICENSES } from "./notices.js";

const ODBC_PACKAGE = "odbc@2.6.0";
export const MARIADB_JDBC_DRIVER = "org.mariadb.jdbc:mariadb-java-client:3.5.11";
export const IRIS_JDBC_DRIVER = "com.intersystems:intersystems-jdbc:3.10.3";
const STAMPS = join(ROOT, ".cache", "stamps");
const PYTHON_PACKAGE = "py-bindings/src/shardwise";
const ASSETS = join(ROOT, PYTHON_PACKAGE, "_assets");

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Does the work unless its output is there and its inputs are as they were last time. */
function step(title: string, inputs: string[], output: string, work: () => void): void {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesUnder(join(ROOT, input))))
    hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(STAMPS, title.replaceAll(" ", "-"));
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  console.error(title);
  rmSync(stamp, { force: true });
  work();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}

function buildCore(): void {
  step(
    "Building the core",
    ["core-wasm", "asconfig.json", "package-lock.json"],
    join(ROOT, "dist/shardwise.wasm"),
    () => run(npmProgram("asc"), [], { quiet: true }),
  );
}

function buildSdk(): void {
  const inputs = ["ts-sdk/src", "ts-sdk/tsconfig.json", "scripts/notices.ts", "package-lock.json"];
  step("Building the SDK", inputs, join(ROOT, "dist/cli/main.js"), () => {
    for (const name of readdirSync(join(ROOT, "dist"))) {
      if (name !== "shardwise.wasm") rmSync(join(ROOT, "dist", name), { recursive: true });
    }
    run(npmProgram("tsc"), ["-p", "ts-sdk"], { quiet: true });
    // One of node-sql-parser's grammars is a 400th of that package.
    const grammar = ["node-sql-parser/build/sqlite.js", "--bundle", "--platform=node", "--minify", "--log-level=error"];
    run(npmProgram("esbuild"), [...grammar, "--outfile=dist/sql-grammar.cjs"], { quiet: true });
    chmodSync(join(ROOT, "dist/cli/main.js"), 0o755);
    copyLicenses(NPM_LICENSES, join(ROOT, "dist/licenses"));
  });
}

/** The page holds the core, and the Python package's sources for Pyodide. */
function buildPreview(): void {
  const python = readdirSync(join(ROOT, PYTHON_PACKAGE)).filter((name) => name.endsWith(".py"));
  const inputs = [
    "ts-sdk",
    "dist/shardwise.wasm",
    "package-lock.json",
    ...python.map((name) => join(PYTHON_PACKAGE, name)),
  ];
  step("Building the preview", inputs, join(ROOT, "dist/preview/page/index.html"), () =>
    run(npmProgram("vite"), ["build", "ts-sdk/preview", "--logLevel", "warn"], { quiet: true }),
  );
}

/** Needs only Node. */
export function buildNode(): void {
  buildCore();
  buildSdk();
  buildPreview();
}

/** What the pip package holds beside its source. Needs Maven and a JDK too. */
export function buildAssets(): void {
  buildCore();
  const inputs = ["py-bindings/jvm/src", "py-bindings/jvm/pom.xml", "dist/shardwise.wasm", "NOTICE"];
  step("Building the Spark jar", inputs, join(ASSETS, "shardwise.jar"), () => {
    const jvm = join(ROOT, "py-bindings", "jvm");
    rmSync(join(jvm, "target"), { recursive: true, force: true });
    copyLicenses(WHEEL_LICENSES, join(ASSETS, "licenses"));
    run("mvn", ["--batch-mode", "--quiet", "package"], { cwd: jvm, quiet: true });
    copyFileSync(join(ROOT, "dist/shardwise.wasm"), join(ASSETS, "shardwise.wasm"));
    copyFileSync(join(jvm, "target/shardwise.jar"), join(ASSETS, "shardwise.jar"));
  });
}

function installEnvironment(title: string, venv: string, requirements: string): void {
  step(title, [requirements, "py-bindings/pyproject.toml"], venvProgram("pytest", venv), () => {
    if (!existsSync(venvProgram("pip", venv))) run("python3", ["-m", "venv", venv], { quiet: true });
    run(venvProgram("pip", venv), ["install", "--quiet", "-r", requirements, "-e", "py-bindings"], { quiet: true });
  });
}

export function installPython(): void {
  installEnvironment("Installing the Python environment", join(ROOT, ".venv"), "py-bindings/requirements-dev.txt");
}

/** The oldest Spark that the jar runs on. Gives its environment. */
export function installOldestSpark(): string {
  const venv = join(ROOT, ".cache", "oldest-spark");
  installEnvironment("Installing the oldest Spark", venv, "py-bindings/requirements-oldest-spark.txt");
  return venv;
}

/** The tests' many Sparks start sooner with it. */
export function archiveSparkClasses(): void {
  const code = "import spark_jvm; spark_jvm.archive_classes()";
  run(venvProgram("python"), ["-c", code], { cwd: join(ROOT, "test", "python"), quiet: true });
}

/** The package is compiled when it is installed, so it is left out where that cannot work. */
function installOdbc(): void {
  const hasHeaders = ["/usr/include", "/usr/local/include", "/opt/homebrew/include"].some((folder) =>
    existsSync(join(folder, "sql.h")),
  );
  if (!hasHeaders) return;
  step("Installing the odbc package", [], join(ROOT, "node_modules/odbc"), () =>
    run("npm", ["install", "--no-save", "--include=dev", "--loglevel=error", ODBC_PACKAGE], { quiet: true }),
  );
}

/** A driver as a user would supply it, for the tests and the benchmark. */
export function fetchJdbcDriver(artifact: string): string {
  const folder = join(ROOT, ".cache", "jdbc");
  const jar = join(folder, `${artifact.split(":").slice(1).join("-")}.jar`);
  const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy";
  if (!existsSync(jar))
    run("mvn", ["--batch-mode", "--quiet", goal, `-Dartifact=${artifact}`, `-DoutputDirectory=${folder}`], {
      quiet: true,
    });
  return jar;
}

export function buildAll(): void {
  buildNode();
  installOdbc();
  buildAssets();
  installPython();
}
