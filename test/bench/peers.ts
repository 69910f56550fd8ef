import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

import { fetchJdbcDriver, MARIADB_JDBC_DRIVER } from "../../scripts/build.js";
import { ROOT, run, venvProgram } from "../../scripts/commands.js";

/** The peers and the data are kept here, apart from the project's own dependencies. */
export const BENCH_FOLDER = join(ROOT, ".cache", "bench");

const POSTGRES_JS = "postgres@4.3.0";
const TPCHGEN = "tpchgen-cli==4.0.0";

export const TPCHGEN_PROGRAM = venvProgram("tpchgen-cli", join(BENCH_FOLDER, "venv"));

export function installPeers(): void {
  const options = { cwd: BENCH_FOLDER, quiet: true };
  mkdirSync(BENCH_FOLDER, { recursive: true });
  if (!existsSync(join(BENCH_FOLDER, "node_modules", "postgres"))) {
    writeFileSync(join(BENCH_FOLDER, "package.json"), "{}");
    run("npm", ["install", "--silent", POSTGRES_JS], options);
  }
  if (!existsSync(TPCHGEN_PROGRAM)) {
    run("python3", ["-m", "venv", "venv"], options);
    run(venvProgram("pip", join(BENCH_FOLDER, "venv")), ["install", "--quiet", TPCHGEN], options);
  }
}

const PYTHON_PEERS = ["adbc-driver-postgresql", "connectorx", "pandas", "psycopg2-binary", "sqlalchemy"];

/** Gives a Python that has the peers, and Shardwise from this checkout. */
export function installPythonPeers(): string {
  const venv = join(BENCH_FOLDER, "venv");
  if (!existsSync(venvProgram("shardwise-load", venv))) {
    run(venvProgram("pip", venv), ["install", "--quiet", ...PYTHON_PEERS, "-e", "py-bindings"], { quiet: true });
  }
  return venvProgram("python", venv);
}

export function jdbcClassPath(): string {
  return ["org.postgresql:postgresql:42.7.15", "org.xerial:sqlite-jdbc:3.54.1.0", MARIADB_JDBC_DRIVER]
    .map(fetchJdbcDriver)
    .join(delimiter);
}

export function mariadb(url: string, sql: string): string {
  const { hostname, port, pathname, username, password } = new URL(url);
  const login = [`--host=${hostname}`, `--port=${port}`, `--user=${username}`, `--password=${password}`];
  const flags = [
    "--no-defaults",
    ...login,
    "--local-infile",
    "--skip-column-names",
    `--execute=${sql}`,
    pathname.slice(1),
  ];
  return execFileSync("mariadb", flags, { encoding: "utf8" }).trim();
}

export function psql(url: string, ...commands: string[]): string {
  const flags = ["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"];
  return execFileSync("psql", [url, ...flags, ...commands.map((command) => `--command=${command}`)], {
    encoding: "utf8",
  }).trim();
}
