import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";

import { afterAll, describe, expect, test } from "vitest";

import { cli } from "../node/support/cli.js";
import { postgresDatabase } from "../node/support/postgres.js";
import { startPreview } from "./support/server.js";

const PASSWORD = "hunter2";
const TRAP = "nextval('trap')";

const database = await postgresDatabase();
await database.sql(`CREATE TABLE orders AS SELECT n AS id, 'note ' || n AS note FROM generate_series(1, 5000) n;
  CREATE TABLE salaries (amount int); CREATE SEQUENCE trap; ANALYZE;
  CREATE ROLE ${database.name} LOGIN SUPERUSER PASSWORD '${PASSWORD}'`);
const url = database.urlFor(database.name, PASSWORD);
const server = await startPreview(url, "orders", "-o", `sessionInitStatement=SET my.key = '${PASSWORD}'`);
const address = new URL(server.address);
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the path and the headers as they are given. */
async function send(path, { body, ...options } = {}) {
  const sent = request({ host: address.hostname, port: address.port, path, ...options }).end(body);
  const [response] = await once(sent, "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function ask(edit) {
  const body = JSON.stringify({ options: {}, parallelism: 4, ...edit });
  return JSON.parse((await send(`${address.pathname}answers`, { method: "POST", body })).body);
}

describe("who is served", () => {
  test("it listens on 127.0.0.1 alone", async () => {
    expect(address.hostname).toBe("127.0.0.1");
    // A server that listened on every address would answer at this one too.
    await expect(once(connect(Number(address.port), "127.0.0.2"), "connect")).rejects.toThrow();
  });

  test.each(["", "source", "preview.js"])("%j needs the token", async (name) => {
    expect((await send(address.pathname + name)).status).toBe(200);
    for (const prefix of ["/", "//", `/${"0".repeat(32)}/`, `${address.pathname.slice(0, -2)}/`]) {
      expect((await send(prefix + name)).status).toBe(403);
    }
  });

  test("each run has a token of its own, and ends quietly at Ctrl-C", async () => {
    const other = await startPreview();
    expect(await other.stop()).toMatch(/^Open that address.*\n$/);
    expect(new URL(other.address).pathname).toMatch(/^\/[0-9a-f]{32}\/$/);
    expect(new URL(other.address).pathname).not.toBe(address.pathname);
  });

  test.each([
    [{ host: `localhost:${address.port}` }, 200],
    [{ host: `other.example:${address.port}` }, 403],
    [{ host: `127.0.0.1.other.example:${address.port}` }, 403],
    [{ host: "127.0.0.1:1" }, 403],
    [{ origin: address.origin }, 200],
    [{ origin: "http://other.example" }, 403],
    [{ origin: "null" }, 403],
  ])("the headers %j get %i", async (headers, status) => {
    expect((await send(`${address.pathname}source`, { headers })).status).toBe(status);
  });

  test("the page cannot be framed, and tells no other site its address", async () => {
    expect((await send(address.pathname)).headers).toMatchObject({
      "content-security-policy": "frame-ancestors 'none'",
      "referrer-policy": "no-referrer",
    });
  });

  test.each(["../server.js", "..%2fserver.js", "pyodide/../../../package.json"])("%s is no file", async (name) => {
    expect((await send(address.pathname + name)).status).toBe(404);
  });
});

describe("what the page can ask", () => {
  test("no reply holds a secret", async () => {
    const source = JSON.parse((await send(`${address.pathname}source`)).body);
    const write = await ask({ write: { table: "orders_copy", mode: "append" } });
    expect(source.request.options.table).toBe("orders");
    expect(write.answers.length).toBeGreaterThan(0);
    expect(JSON.stringify([source, write, await ask({ columns: ["none"] })])).not.toContain(PASSWORD);
  });

  test.each([
    "query",
    "dbtable",
    "TABLE",
    "session_init_statement",
    "prepareQuery",
    "url",
    "shards",
    "user",
    "options",
  ])("it cannot set the option %s", async (name) => {
    expect((await ask({ options: { [name]: `SELECT ${TRAP}` } })).error.code).toBe("OPTION_UNSUPPORTED");
  });

  test("it cannot look at another table by planning a write to it", async () => {
    expect((await ask({ write: { table: "salaries", mode: "append" } })).error.code).toBe("OPTION_UNSUPPORTED");
  });

  test.each([
    { where: `id > ${TRAP}` },
    { where: `id > 1; SELECT ${TRAP}` },
    { where: "id IN (SELECT amount FROM salaries)" },
    { columns: [TRAP] },
    { orderBy: TRAP },
    { limit: TRAP },
    { options: { partitionColumn: `id + ${TRAP}`, numPartitions: "4" } },
    { options: { partitionColumn: "id", numPartitions: "4", lowerBound: TRAP, upperBound: "9" } },
    { options: { customSchema: `id ${TRAP}` } },
    { options: { upsert: TRAP }, write: { table: "orders_copy", mode: "append" } },
    { sql: `SELECT ${TRAP}` },
    { filters: [{ op: "opaque", text: TRAP }] },
  ])("%j is refused", async (edit) => {
    expect((await ask(edit)).error.code).toMatch(/^(FILTER|OPTION|REQUEST)_INVALID|COLUMN/);
  });

  test("a value stays a value, and nothing has run or is left open", async () => {
    const where = `note = '\\'' || ${TRAP.replaceAll("'", "''")} --'`;
    const { answers } = await ask({ where, options: { partitionColumn: "id", numPartitions: "4" } });
    expect(answers.filter(({ error }) => error)).toEqual([]);
    expect(await database.sql("SELECT is_called FROM trap")).toEqual([{ is_called: false }]);
    await database.expectNoSessions();
  });

  test("a body that is too large or not JSON is refused, as are other methods", async () => {
    const path = `${address.pathname}answers`;
    expect((await send(path, { method: "POST", headers: { "content-length": 2 ** 21 }, agent: false })).status).toBe(
      413,
    );
    expect((await send(path, { method: "POST", body: "{" })).body).toContain("REQUEST_INVALID");
    expect((await send(path, { method: "PUT" })).status).toBe(405);
  });
});

test.each([
  ["a URL without a source", [url], 2, "give both URL and SOURCE"],
  ["a port that is taken", ["--port", address.port], 2, "Give another --port"],
  ["a table that is missing", [url, "nothing"], 1, "nothing"],
])("%s ends the command", async (_, args, status, words) => {
  expect(await cli("preview", ...args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
});
