import { plan, read } from "shardwise";
import { describe, expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { toRequest } from "../../dist/read/options.js";
import { encode } from "../servers/kinetica/avro.js";
import { ENVELOPE, MESSAGES } from "../servers/kinetica/messages.js";
import { freePort } from "../servers/process.js";
import { kineticaStandIn } from "./support/kinetica.js";
import { failureOf, range, readRows, sortedNumbers } from "./support/rows.js";

const db = await kineticaStandIn();
const { server, options, sql } = db;
const table = "numbers";
const PAGE = '^/execute/sql SELECT "id"';

const tuple = (id) => `(${id % 50 === 0 ? "NULL" : id * 7}, ${id}, 'n${id % 3}')`;
sql(
  "CREATE TABLE numbers (k BIGINT, id INTEGER NOT NULL, name VARCHAR(4))",
  `INSERT INTO numbers VALUES ${range(1, 500).map(tuple)}`,
);
const ids = (more) => sortedNumbers({ ...options, table, columns: ["id"], ...more });

describe("pages", () => {
  test("every row is read once, also where the server gives fewer rows than were asked for", async () => {
    server.endpoints.mostRows = 30;
    for (const more of [{}, { numPartitions: 7 }, { numPartitions: 3, partitionColumn: "k" }, { batchBytes: 16 }]) {
      expect(await ids({ "egress.batch_size": 40, ...more })).toEqual(range(1, 500));
    }
    server.endpoints.mostRows = 20_000;
  });

  test("a table that changes between two pages is an error, and no wrong answer", async () => {
    sql("CREATE TABLE moving (id INTEGER)", `INSERT INTO moving VALUES ${range(1, 9).map((id) => `(${id})`)}`);
    server.faults.push({ on: PAGE, after: 1, meanwhile: "DELETE FROM moving WHERE id = 1" });
    const error = await failureOf(ids({ table: "moving", fetchsize: 4 }));
    expect([error.code, error.retryable]).toEqual(["SNAPSHOT_LOST", true]);
  });

  test("a paging table is dropped, also when the read is given up", async () => {
    const joined = { ...options, query: "SELECT a.id FROM numbers a JOIN numbers b ON a.id = b.id", fetchsize: 50 };
    expect(await sortedNumbers(joined)).toEqual(range(1, 500));
    for await (const batch of read({ ...joined, batchBytes: 8 })) {
      expect([batch.numRows, server.endpoints.pagingTables.size]).toEqual([2, 1]);
      break;
    }
    expect(server.endpoints.pagingTables.size).toBe(0);
  });

  test("a page is asked for again after a lost reply and after a proxy's 503, up to retry_count", async () => {
    server.faults.push({ on: PAGE, after: 2, losesReply: true }, { on: PAGE, status: 503 });
    expect(await ids({ fetchsize: 100 })).toEqual(range(1, 500));
    server.faults.push({ on: PAGE, status: 503 });
    expect((await failureOf(ids({ "database.retry_count": 0 }))).code).toBe("CONNECTION_LOST");
  });

  test("a page with any byte changed, or cut anywhere, gives rows or a coded error", async () => {
    sql(
      "CREATE TABLE mixed (a INTEGER, b VARCHAR, c DOUBLE, d TIMESTAMP, e DECIMAL(9,2), f DATE, g BOOLEAN)",
      "INSERT INTO mixed VALUES (1, 'é', 0.5, 1, 1.5, '2020-01-01', 1), (NULL, NULL, NULL, NULL, NULL, NULL, NULL)",
    );
    const { schema, partitions } = await plan({ ...options, table: "mixed" });
    const asked = { statement: partitions[0].sql, offset: 0n, limit: 9n, options: {} };
    const data = encode(MESSAGES["/execute/sql"].reply, server.endpoints.answer("/execute/sql", asked));
    const whole = encode(ENVELOPE, { status: "OK", data });
    const core = await newCore();
    const columns = schema.map(({ name, type }) => ({ name, type, wire: "any" }));
    const reader = { endpoint: partitions[0].endpoint, columns, kept: [...columns.keys()] };
    const outcomeOf = (body) => {
      core.call("openScan", { request: toRequest(options), tasks: [{ index: 0, partition: partitions[0], reader }] });
      core.advance(Buffer.concat([Buffer.from(Int32Array.of(200, body.length).buffer), body]));
      try {
        return core.call("closeScan") && "rows";
      } catch (error) {
        return error.code;
      }
    };

    const outcomes = new Set();
    for (const place of whole.keys()) {
      outcomes.add(outcomeOf(whole.subarray(0, place)));
      for (const byte of [0, 1, 0x7f, 0xff]) outcomes.add(outcomeOf(Buffer.from(whole).fill(byte, place, place + 1)));
    }
    expect(outcomeOf(whole)).toBe("rows");
    expect([...outcomes].sort()).toEqual(["DATA_MALFORMED", "VALUE_UNREPRESENTABLE", "rows"]);
  });
});

test("each filter gives the same rows whether it is sent or not", async () => {
  sql(
    "CREATE TABLE filtered (id INTEGER, t VARCHAR(4), d DECIMAL(9,2), m TIMESTAMP, z DATETIME, day DATE, b BOOLEAN)",
    `INSERT INTO filtered VALUES (1, 'a', 1.25, 1, 1, '2020-01-01', 1), (2, 'a ', 1.26, 2, 2, '2020-01-02', 0),
      (3, 'A[b', -3, -1, -1, '1000-01-01', NULL), (4, NULL, NULL, NULL, NULL, NULL, 1), (5, 'it''s', 0, 0, 0, NULL, 0)`,
  );
  const verdicts = {
    "t = 'a'": "rechecked",
    "t IN ('it''s', 'a')": "rechecked",
    "t = 'a '": "local",
    "t = 'too long'": "local",
    "t LIKE 'a%'": "rechecked",
    "t LIKE '%[b'": "local",
    "t > 'A'": "local",
    "d = 1.25": "rechecked",
    "d <= -3": "rechecked",
    "m > '1970-01-01 00:00:00.001Z'": "exact",
    "m >= '1970-01-01 00:00:00.0015Z'": "local",
    "z < '1970-01-01 00:00:00'": "exact",
    "day > '0900-01-01'": "local",
    "day <> '2020-01-01' OR b IS NULL": "exact",
    "b = false": "exact",
  };
  for (const [where, verdict] of Object.entries(verdicts)) {
    const more = { table: "filtered", where };
    expect((await plan({ ...options, ...more })).filters[0].verdict, where).toBe(verdict);
    expect(await ids(more), where).toEqual(await ids({ ...more, pushDownPredicate: false }));
  }
});

describe("failures", () => {
  const codeOf = async (more) => (await failureOf(ids({ "database.retry_count": 1, ...more }))).code;

  test("each has its code", async () => {
    expect(await codeOf({ table: "numbres" })).toBe("TABLE_NOT_FOUND");
    expect(await codeOf({ "database.password": "wrong" })).toBe("LOGIN_FAILED");
    expect(await codeOf({ url: `kinetica://127.0.0.1:${await freePort()}` })).toBe("CONNECTION_FAILED");
    expect(await codeOf({ url: `${server.url}/elsewhere` })).toBe("DATA_MALFORMED");
    server.faults.push({ on: PAGE, delay: 3000 });
    expect(await codeOf({ queryTimeout: 1 })).toBe("QUERY_CANCELLED");
    server.faults.push({ on: "/show/table", reply: "04" });
    expect(await codeOf({})).toBe("DATA_MALFORMED");
  });

  test("neither a log nor an error has the password", async () => {
    const password = server.login["database.password"];
    const lines = [];
    server.faults.push({ on: PAGE, error: `No permission with ${password}` });
    const error = await failureOf(ids({ onLog: (_, line) => lines.push(line) }));
    expect([error.code, lines.length > 1]).toEqual(["PERMISSION_DENIED", true]);
    expect([error.message, ...lines].join()).not.toContain(password);
  });
});

test("a JDBC URL of each form leads to the head node", async () => {
  const { port } = new URL(server.url);
  for (const url of [
    `jdbc:kinetica://127.0.0.1:${port}`,
    `jdbc:kinetica:URL=${server.url};CombinePrepareQueryAndExecute=1`,
    `jdbc:simba://127.0.0.1:1;URL=${server.url};ParentSet=MASTER`,
  ]) {
    expect(await readRows({ ...server.login, "database.jdbc_url": url, query: "SELECT 1 AS one" })).toEqual([["1"]]);
  }
});
