import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { CLI, cli, startCli } from "./support/cli.js";
import { scratchFolder, sqliteFile } from "./support/files.js";
import { postgresDatabase } from "./support/postgres.js";
import { cutAfter } from "./support/proxy.js";
import { readRows, textRows } from "./support/rows.js";

const database = await postgresDatabase();
const { url } = database;
const folder = scratchFolder();

await database.sql(`
  CREATE TABLE t (id bigint, price numeric(30,2), "a, b" text, ratio float8, at timestamptz);
  INSERT INTO t VALUES
    (9223372036854775807, 1234567890123456789012.30, E'say "hi",\\n\\x1b', 'NaN', '2020-01-01 00:00:00.000001Z'),
    (1, -0.05, '', 0.5, NULL),
    (2, NULL, NULL, NULL, NULL);
  CREATE TABLE big AS SELECT n AS id, repeat('x', 200) AS filler FROM generate_series(1, 100000) n`);

function emptyFolder(name) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

describe("read", () => {
  test("writes CSV that keeps every digit and tells NULL from the empty string", async () => {
    expect(await cli("read", url, "t", "--format", "csv")).toMatchObject({
      status: 0,
      stderr: "",
      stdout: `id,price,"a, b",ratio,at
9223372036854775807,1234567890123456789012.30,"say ""hi"",\n\x1b",NaN,2020-01-01T00:00:00.000001Z
1,-0.05,"",0.5,
2,,,,
`,
    });
  });

  test("writes JSON Lines that do the same", async () => {
    expect((await cli("read", url, "t", "--format", "jsonl")).stdout.split("\n")).toEqual([
      String.raw`{"id":9223372036854775807,"price":1234567890123456789012.30,"a, b":"say \"hi\",\n\u001b","ratio":"NaN","at":"2020-01-01T00:00:00.000001Z"}`,
      '{"id":1,"price":-0.05,"a, b":"","ratio":0.5,"at":null}',
      '{"id":2,"price":null,"a, b":null,"ratio":null,"at":null}',
      "",
    ]);
  });

  test("writes a table of the chosen columns, with no control characters", async () => {
    const { stdout } = await cli("read", url, "t", "--format", "table", "--columns", 'ratio,"a, b"');
    expect(stdout).toBe('ratio  a, b\n-----  ---------------\n  NaN  say "hi",\\n\\x1b\n  0.5  \n NULL  NULL\n');
  });

  test("writes an Arrow stream to a pipe and an Arrow file to a file", async () => {
    const { bytes } = await cli("read", url, "t", "--format", "arrow");
    await cli("read", url, "t", "--out", join(folder, "t.arrow"));
    const file = readFileSync(join(folder, "t.arrow"));
    expect(file.subarray(0, 6).toString()).toBe("ARROW1");
    for (const data of [bytes, file])
      expect(tableFromIPC(data).batches.flatMap(textRows)).toEqual(await readRows({ url, table: "t" }));
  });

  test("writes the header for an empty result", async () => {
    expect((await cli("read", url, "SELECT id FROM t WHERE false;")).stdout).toBe("id\n");
  });

  test("stops quietly when its reader has seen enough", async () => {
    const pipeline = `"$0" "$1" read "$2" big | head -n 1; exit "\${PIPESTATUS[0]}"`;
    const result = spawnSync("bash", ["-c", pipeline, process.execPath, CLI, url], { encoding: "utf8" });
    expect(result).toMatchObject({ status: 0, stdout: "id,filler\n", stderr: "" });
  });

  test("shows a progress bar on a terminal", () => {
    const onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
    const command = [process.execPath, CLI, "read", url, "big", "--out", join(folder, "big.csv")];
    expect(spawnSync("python3", ["-c", onTerminal, ...command], { encoding: "utf8" }).stdout).toMatch(
      /█+ 100% +100,000 rows/,
    );
  });
});

describe("a read that does not finish", () => {
  test.each(["csv", "arrow", "parquet"])("leaves the earlier %s file as it was", async (format) => {
    const out = join(emptyFolder(format), `big.${format}`);
    writeFileSync(out, "earlier");
    const { status, stderr } = await cli("read", await cutAfter(url, 8_000_000), "big", "--out", out);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^CONNECTION_LOST: [^\n]+\n$/)]);
    expect(readdirSync(join(folder, format))).toEqual([`big.${format}`]);
    expect(readFileSync(out, "utf8")).toBe("earlier");
  });

  test("leaves an Arrow stream that does not read as complete", async () => {
    const { bytes } = await cli("read", await cutAfter(url, 8_000_000), "big", "--format", "arrow");
    expect(bytes.length).toBeGreaterThan(1_000_000);
    expect(() => tableFromIPC(bytes)).toThrow();
  });

  test("leaves no file and no statement when it is interrupted", async () => {
    const out = emptyFolder("interrupted");
    const { child, result } = startCli(["read", url, "SELECT pg_sleep(600)::text", "--out", join(out, "slow.csv")]);
    await expect.poll(database.sessions, { timeout: 20_000 }).toMatchObject([{ wait_event: "PgSleep" }]);
    child.kill("SIGINT");
    expect((await result).status).not.toBe(0);
    expect(readdirSync(out)).toEqual([]);
    await database.expectNoSessions();
  });
});

describe("plan", () => {
  test("is readable", async () => {
    const { stdout } = await cli("plan", url, "big", "--partitions", "3");
    expect(stdout).toMatch(/^Read big from PostgreSQL in 3 partitions/);
    expect(stdout).toMatch(/filler +text +-> text/);
    expect(stdout).toContain("share one snapshot");
  });

  test("is saved without its secrets, and replays to the same plan", async () => {
    const file = join(folder, "plan.json");
    const { stdout } = await cli("plan", url, "big", "--json", "--save", file, "-o", "sslpassword=m4rker");
    expect(stdout + readFileSync(file, "utf8")).not.toMatch(/m4rker|test-server-password/);
    const { request, answers, ...saved } = JSON.parse(readFileSync(file, "utf8"));
    expect(saved).toEqual({ format: "shardwise-plan", version: 1, plan: JSON.parse(stdout) });
    expect((await newCore()).call("plan", { request, answers }).plan).toEqual(saved.plan);
  });
});

test("demo reads three shards", async () => {
  const { status, stdout } = await cli("demo", join(folder, "demo"));
  expect([status, readdirSync(join(folder, "demo")).length]).toEqual([0, 3]);
  expect(stdout).toMatch(/in 3 partitions[^]*Read 30,000 rows from 3 shards/);
});

const sqliteUrl = sqliteFile(folder, "only-copy.db", "CREATE TABLE t (id INT)");

test.each([
  [2, "USAGE", ["read", url]],
  [2, "USAGE", [url, "t"]],
  [2, "USAGE", ["read", url, "t", "--password=test-server-password"]],
  [2, "USAGE", ["read", url, "t", "extra", url]],
  [2, "USAGE", ["read", url, "t", "-ptest-server-password"]],
  [2, "USAGE", ["read", url, "t", "--format", "xml"]],
  [2, "USAGE", ["read", url, "t", "--out", join(folder, "t.csv.gz")]],
  [2, "OPTION_INVALID", ["read", sqliteUrl, "t", "-o", `shards=${sqliteUrl} ${sqliteUrl.replace("/only", "/./only")}`]],
  [2, "OPTION_INVALID", ["read", url, "t", "-o", `shards=${url} ${url}?sslmode=disable`]],
  [2, "USAGE", ["read", url, "t", "-o", "test-server-password"]],
  [2, "USAGE", ["read", sqliteUrl, "t", "--out", join(folder, "only-copy.db")]],
  [2, "URL_INVALID", ["read", "t", url]],
  [2, "OPTION_UNKNOWN", ["read", url, "t", "-o", "fetchsise=1"]],
  [2, "OPTION_INVALID", ["plan", url, "t", "--partitions", "many"]],
  [1, "TABLE_NOT_FOUND", ["plan", url, "missing"]],
  [1, "OUTPUT_FAILED", ["read", url, "t", "--out", join(folder, "missing", "t.csv")]],
])("exits with %i and %s (%#)", async (status, code, args) => {
  const result = await cli(...args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(`^${code}: `) });
  expect(result.stderr).not.toMatch(/test-server-password|\n\s+at /);
});
