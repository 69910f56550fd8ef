import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT, run, venvProgram } from "../../scripts/commands.js";

/** The peers and the data are kept here, apart from the project's own dependencies. */
export const BENCH_FOLDER = join(ROOT, ".cache", "bench");

const POSTGRES_JS = "postgres@4.3.0";
const TPCHGEN = "tpchgen-cli==4.0.0";
const JDBC_DRIVERS = ["org.postgresql:postgresql:42.7.15"];

export const TPCHGEN_PROGRAM = venvProgram("tpchgen-cli", join(BENCH_FOLDER, "venv"));
export const JDBC_CLASS_PATH = join(BENCH_FOLDER, "jdbc", "*");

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
  for (const artifact of JDBC_DRIVERS) {
    if (existsSync(join(BENCH_FOLDER, "jdbc", `${artifact.split(":").slice(1).join("-")}.jar`))) continue;
    const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy";
    run(
      "mvn",
      ["--batch-mode", "--quiet", goal, `-Dartifact=${artifact}`, `-DoutputDirectory=${join(BENCH_FOLDER, "jdbc")}`],
      options,
    );
  }
}

export function psql(url: string, ...commands: string[]): string {
  const flags = ["--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1"];
  return execFileSync("psql", [url, ...flags, ...commands.map((command) => `--command=${command}`)], {
    encoding: "utf8",
  }).trim();
}
