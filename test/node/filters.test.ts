import { plan } from "shardwise";
import { describe, expect, test } from "vitest";

import { cli } from "./support/cli.js";
import { numbers, scratchFolder, sqliteFile } from "./support/files.js";
import { failureOf, range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const folder = scratchFolder();
const url = sqliteFile(
  folder,
  "t.db",
  `CREATE TABLE t (id INT, "a b" TEXT, big INT, at DATETIME, data BLOB, ok BOOLEAN, "limit" DECIMAL(5,2));
  INSERT INTO t VALUES (1, 'x!y', 9007199254740993, '2020-01-01 10:00', x'ff', 1, 0.1),
    (2, 'x%y', 9007199254740992, '2020-01-01T09:00:00.5', x'', 0, 0.3), (3, 'a' || char(0) || 'y', 3, NULL, NULL, NULL, NULL)`,
);
const matches = (options) => sortedNumbers({ url, table: "t", columns: ["id"], ...options });

describe.each([true, false])("with pushDownPredicate %s", (pushDownPredicate) => {
  test.each([
    [{ op: "=", column: "big", value: 9007199254740993n }, [1]],
    [{ op: "<", column: "at", value: new Date("2020-01-01T09:30Z") }, [2]],
    [{ op: "=", column: "data", value: Uint8Array.of(255) }, [1]],
    [{ op: "in", column: "limit", values: [0.3, "0.10", null] }, [1, 2]],
    [{ op: "in", column: "id", values: [] }, []],
    [{ op: "<=>", column: "ok", value: null }, [3]],
    [{ op: "=", column: "id", otherColumn: "big" }, [3]],
    [{ op: "contains", column: "a b", value: "%" }, [2]],
    [{ op: "endsWith", column: "a b", value: "y" }, [1, 2, 3]],
    [{ op: "not", filter: { op: "startsWith", column: "a b", value: "a\0" } }, [1, 2]],
    [{ op: "<", column: "big", value: NaN }, [1, 2, 3]],
  ])("the typed filter %# finds its rows", async (filter, expected) => {
    expect(await matches({ filter, pushDownPredicate })).toEqual(expected);
  });

  test.each([
    ["id = 1 OR id = 2 AND ok", [1]],
    ["NOT ok OR id = 3 -- note", [2, 3]],
    ["ok IS NOT TRUE", [2, 3]],
    ["ok IS DISTINCT FROM false AND limit IS NOT DISTINCT FROM 0.1", [1]],
    ["big = 9007199254740993", [1]],
    [`"a b" LIKE 'x!%y' ESCAPE '!'`, [2]],
    ["`a b` NOT LIKE '_\\%_'", [1, 3]],
    ["id IN (1, big)", [1, 3]],
    ["1=1 AND id < 2 OR 1 = 0 OR 1 <> 1", [1]],
    ["big = 1.5 OR limit = 0.1", [1]],
    ["`a b` NOT IN ('a', NULL) OR at > NULL OR limit = 0.3", [2]],
    ["at BETWEEN DATE '2020-01-01' AND TIMESTAMP '2020-01-01 09:00:00.5'", [2]],
    ["data = x'FF' AND true", [1]],
  ])("where %s finds its rows", async (where, expected) => {
    expect(await matches({ where, pushDownPredicate })).toEqual(expected);
  });
});

describe("a filter that cannot be read", () => {
  test.each([
    ["id > > 1", 6],
    ["id = 1 AND", 11],
    ["id = 'open", 6],
    ["id = 1; DROP TABLE t", 7],
    ["id = 1 ORDER BY id", 8],
    ["ok AND lower(id) = 1", 8],
    ["id % 2 = 0", 4],
    ["ok OR 1 < 2", 7],
    ["", 1],
  ])("%j is shown with its position, and a pointer to query", async (where, position) => {
    expect((await failureOf(matches({ where }))).message).toMatch(
      new RegExp(`^FILTER_INVALID: .* at character ${position}\\..*query`),
    );
  });

  test.each([
    ["FILTER_INVALID", { where: "id = 'one'" }],
    ["FILTER_INVALID", { filter: { op: "equals", column: "id", value: 1 } }],
    ["FILTER_INVALID", { filter: { op: "=", column: "id" } }],
    ["FILTER_INVALID", { filter: [["id", "=", 1]] }],
    ["COLUMN_NOT_FOUND", { where: "di = 1" }],
    ["COLUMN_NOT_FOUND", { orderBy: "di" }],
    ["OPTION_INVALID", { orderBy: "id sideways" }],
    ["OPTION_INVALID", { limit: -1 }],
  ])("is %s (%#)", async (code, options) => {
    expect((await failureOf(matches(options))).code).toBe(code);
  });

  test("past a limit is refused", async () => {
    const leaf = { op: "=", column: "id", value: 1 };
    const nested = (depth) =>
      range(1, depth).reduce((filter, n) => ({ op: n % 2 ? "and" : "or", filters: [filter, leaf] }), leaf);
    expect(await matches({ filter: nested(200) })).toEqual([1]);
    expect(
      await matches({ filter: range(1, 5000).reduce((filter) => ({ op: "or", filters: [filter, leaf] }), leaf) }),
    ).toEqual([1]);
    for (const options of [
      { filter: nested(100_000) },
      { where: `${"(".repeat(100_000)}ok${")".repeat(100_000)}` },
      { where: `${"NOT ".repeat(5000)}ok` },
      { filter: { op: "in", column: "id", values: range(0, 1_000_000) } },
    ]) {
      expect((await failureOf(matches(options))).code).toBe("LIMIT_EXCEEDED");
    }
  });
});

describe("over shards", () => {
  const shards = range(0, 2).map((shard) =>
    sqliteFile(
      folder,
      `${shard}.db`,
      `CREATE TABLE t (id INT, price DECIMAL(9,1), note TEXT);
      INSERT INTO t SELECT n * 3 - ${shard}, (n * 3 - ${shard}) / -10.0, nullif(n % 2, 0) FROM ${numbers(5000)} ORDER BY random()`,
    ),
  );
  const options = { shards, table: "t", columns: ["id"], batchBytes: 2000 };
  const ids = async (more) => (await readColumn({ ...options, ...more })).map(Number);

  test("an order that each shard gives is merged", async () => {
    expect((await plan({ ...options, orderBy: "id" })).operations).toMatchObject([{ verdict: "partial" }]);
    expect(await ids({ orderBy: "id" })).toEqual(range(1, 15_000));
    expect(await ids({ orderBy: [{ column: "note", nullsFirst: false }, "id DESC"], limit: 4, offset: 1 })).toEqual([
      14_996, 14_995, 14_991, 14_990,
    ]);
  });

  test("an order that no shard can give is sorted here, also by a column that is not read", async () => {
    expect((await plan({ ...options, orderBy: "price" })).operations).toMatchObject([{ verdict: "local" }]);
    expect(await ids({ orderBy: "price DESC" })).toEqual(range(1, 15_000));
    expect(await ids({ orderBy: "price", limit: 3, offset: 2, where: "price > -1000" })).toEqual([9997, 9996, 9995]);
  });

  test("a limit counts the rows of all of them", async () => {
    expect([
      (await ids({ limit: 7000 })).length,
      (await ids({ limit: 0 })).length,
      (await ids({ offset: 14_999 })).length,
    ]).toEqual([7000, 0, 1]);
  });
});

test("a value of the wrong kind is still an error after a local filter", async () => {
  const mixed = sqliteFile(folder, "mixed.db", "CREATE TABLE t (v DATE); INSERT INTO t VALUES ('2020-1-1')");
  await expect(readRows({ url: mixed, table: "t", where: "v IS NOT NULL", pushDownPredicate: false })).rejects.toThrow(
    "VALUE_UNREPRESENTABLE",
  );
});

test("the CLI takes a filter, an order and a limit, and its plan gives their reasons", async () => {
  const flags = ["--columns", "id", "--where", "id < 3 AND limit > 0", "--order-by", "id DESC", "--limit", "1"];
  expect((await cli("read", url, "t", ...flags)).stdout).toBe("id\n2\n");
  expect((await cli("plan", url, "t", ...flags)).stdout).toMatch(
    /id < 3\n +exact: .*\n +limit > 0\n +rechecked: .*decimal\(5,2\)[^]*LIMIT 1\n +local: /,
  );
  expect(await cli("read", url, "t", "--where", "id <")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/\n {2}id <\n {6}\^\n$/),
  });
});
