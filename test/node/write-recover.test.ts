import { hostname } from "node:os";

import { write } from "shardwise";
import { expect, test } from "vitest";

import { adminConnection } from "./support/admin.js";
import { arrowTable } from "./support/arrow.js";
import { cli } from "./support/cli.js";
import { scratchFolder, sqliteFile } from "./support/files.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { describeUnlessMissing, missingForMariadb, missingForOdbc, odbcUrl } from "./support/optional.js";
import { postgresDatabase } from "./support/postgres.js";

const folder = scratchFolder();
const postgres = await postgresDatabase();
const mariadb = await mariadbDatabase();

const JOB = "0123456789ab";
const STEM = `shardwise_w1_${JOB}`;

/** Version 1 of a job's ledger, which every later release must be able to recover from. */
function ledger(state, note = {}) {
  const record = { version: 1, table: "t", machine: "elsewhere", process: "1", started: "2026-01-01", ...note };
  return `CREATE TABLE ${STEM}_job (task INTEGER NOT NULL PRIMARY KEY, row_count DECIMAL(19,0), state VARCHAR(16), note VARCHAR(2000));
    INSERT INTO ${STEM}_job VALUES (-1, 0, '${state}', '${encodeURIComponent(JSON.stringify(record))}')`;
}

async function outcomes(url, ...flags) {
  const { stdout, stderr } = await cli("recover", url, "--json", ...flags);
  expect(stderr).toBe("");
  return JSON.parse(stdout).map((report) => report.outcome);
}

for (const [title, missing, db, reach] of [
  ["PostgreSQL", "", postgres, (url) => url],
  ["MariaDB", missingForMariadb(), mariadb, (url) => url],
  ["ODBC to PostgreSQL", missingForOdbc("postgresql"), postgres, odbcUrl],
]) {
  describeUnlessMissing(missing, title, () => {
    test("recover leaves a running write alone, and two writes to one table both arrive", async () => {
      await db.sql("DROP TABLE IF EXISTS shared;\nCREATE TABLE shared (id INT)");
      const options = { url: reach(db.url), table: "shared", mode: "append" };
      async function* rows() {
        yield* arrowTable({ id: "int32" }, [[1]]).batches;
        await write(arrowTable({ id: "int32" }, [[2]]), options);
        for (const url of new Set([options.url, db.url])) expect(await outcomes(url)).toEqual(["running"]);
        yield* arrowTable({ id: "int32" }, [[4]]).batches;
      }
      expect(await write(rows(), options)).toEqual({ action: "appended", rows: 2 });
      expect(Number((await db.sql("SELECT sum(id) AS total FROM shared"))[0].total)).toBe(7);
      expect((await cli("recover", options.url)).stdout).toBe("No write has left anything.\n");
    });
  });
}

test("recover lists a dead job, then removes it, and touches no other table", async () => {
  await postgres.sql(`CREATE SCHEMA "Other one"; SET search_path = "Other one"; ${ledger("loading")};
    CREATE TABLE ${STEM}_rows (id int); CREATE TABLE shardwise_w3_${JOB}_job (); CREATE TABLE shardwise_wins ();
    RESET search_path`);
  const listed = await cli("recover", postgres.url, "--list");
  expect(listed.stdout).toContain(`Job ${JOB}, to "Other one".t, started 2026-01-01: dead. It would be removed.`);
  expect(await outcomes(postgres.url)).toEqual(["removed", "left"]);
  const left = await postgres.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'Other one' ORDER BY 1");
  expect(left.map((row) => row.tablename)).toEqual([`shardwise_w3_${JOB}_job`, "shardwise_wins"]);
  await postgres.sql('DROP SCHEMA "Other one" CASCADE');
});

test("without a lock to go by, a job is dead only if its process here has ended or the user says so", async () => {
  const ended = (await cli("--version")).pid;
  const cases = [
    [{ machine: hostname(), process: process.pid }, "running"],
    [{ machine: hostname(), process: ended }, "removed"],
    [{}, "left"],
  ];
  let url;
  for (const [index, [note, outcome]] of cases.entries()) {
    url = sqliteFile(folder, `${index}.db`, ledger("loading", note));
    expect(await outcomes(url)).toEqual([outcome]);
  }
  expect(await outcomes(url, "--job", JOB)).toEqual(["removed"]);
  expect(await cli("recover", url, "--job", JOB)).toMatchObject({ status: 2 });
  expect((await cli("recover", `${url}.missing`)).stderr).toMatch(/^DATABASE_NOT_FOUND: /);
});

test("a rename that was cut in half is finished, and a record that is not a name is never run", async () => {
  const halfway = `CREATE TABLE ${STEM}_old (old); CREATE TABLE ${STEM}_new (new)`;
  const tablesAfter = async (name, note, outcome) => {
    const url = sqliteFile(folder, name, `${ledger("renaming", note)}; ${halfway}`);
    expect(await outcomes(url, "--job", JOB)).toEqual([outcome]);
    const admin = await adminConnection(url);
    return (await admin.rows("SELECT sql FROM sqlite_master WHERE type = 'table'")).map((row) => row.sql);
  };
  expect(await tablesAfter("half.db", {}, "finished")).toEqual(['CREATE TABLE "t" (new)']);
  expect(await tablesAfter("odd.db", { table: "t; CREATE TABLE u (a)" }, "left")).toHaveLength(3);
});
