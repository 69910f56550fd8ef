import { expect, test } from "vitest";

import { range } from "../../node/support/rows.js";

export function filters({ db, host, ids }) {
  /** Each condition must find the rows that are numbered with it. */
  async function expectRows(kind, values, expected) {
    const table = await db.column(kind, values);
    for (const [where, rows] of Object.entries(expected)) expect(await ids({ table, where }), where).toEqual(rows);
  }

  test("text is compared by its bytes, whatever the collation", () =>
    expectRows("text", ["m", "M", "n", "m ", "a", "B", "é", "\uffee", "😀"], {
      "v = 'm'": [1],
      "v <> 'm'": range(2, 9),
      "v IN ('m ', 'b')": [4],
      "v >= 'B' AND v <= 'c'": [2, 5, 6],
      "v > '\uffee'": [9],
    }));

  test("wildcards, quotes and backslashes in text are only text", () =>
    expectRows("text", ["a_b", "axb", "5%", "55", "o'k", "d\\e", "A_B", "c:\\new", "!"], {
      "v LIKE 'a\\_%'": [1],
      "v LIKE '5\\%%'": [3],
      "v LIKE 'o''%'": [5],
      "v LIKE 'd\\\\%'": [6],
      "v LIKE '%\\_b'": [1],
      "v LIKE '%!%'": [9],
      "v LIKE 'a_b'": [1, 2],
      "v = 'c:\\new'": [8],
      "v IN ('c:\\new', 'x')": [8],
    }));

  test("NULL is unknown, except to the null-safe equality", () =>
    expectRows("int", [1, 2, null], {
      "NOT (v <=> 1)": [2, 3],
      "NOT (v = 1)": [2],
      "v <=> id": [1, 2],
      "v NOT IN (1, NULL)": [],
      "v IS NULL OR v > 1.5": [2, 3],
    }));

  test.runIf(db.can("nan"))("NaN is the largest number", () =>
    expectRows("double", [1, Infinity, NaN], { "v > 1": [2, 3], "v = 'NaN'": [3], "v < 'NaN'": [1, 2] }),
  );

  test.runIf(db.can("single"))("a float is widened to be compared", () =>
    expectRows("single", [0.1, 0.5], { "v = 0.1": [], "v > 0.1": [1, 2], "v = 0.5": [2] }),
  );

  test.runIf(db.has("instant"))("an instant is the same in every zone", () =>
    expectRows("instant", ["2021-06-01 01:30:00"], {
      "v > '2021-06-01 10:00:00+09:00'": [1],
      "v > '2021-06-01 11:00:00+09:00'": [],
    }),
  );

  test("a test that is not sent still holds under an OR, in every partition", async () => {
    const table = await db.table({ k: "int", v: "text" }, [
      [1, "xyz"],
      [1, "yyy"],
      [2, "zzz"],
    ]);
    const where = "(k = 1 AND v LIKE 'x_z%_' OR k = 1 AND v LIKE 'x_z') OR k = 2";
    expect(await ids({ table, where, partitionColumn: "id", numPartitions: 2 })).toEqual([1, 3]);
  });

  test.each([
    ["int", "v > 1", true],
    ["date", "v < '2020-01-01'", true],
    ["text", "v >= 'a'", db.can("textPushdown")],
    ["text", "v LIKE '%a%'", db.can("textPushdown")],
    ["decimal", "v = 1.25", db.can("exactDecimals")],
    ["timestamp", "v > '2020-01-01 10:00:00'", db.can("exactTimestamps")],
  ])("on %s, whether %s is exact is %s", async (kind, where, isExact) => {
    const table = await db.column(kind, []);
    const [verdict] = (await host.plan({ table, where })).verdicts;
    const isLocal = kind === "text" && !(db.sendsPatterns && where.includes("LIKE"));
    expect(verdict).toBe(isExact ? "exact" : isLocal ? "local" : "rechecked");
    expect((await host.plan({ table, where, pushDownPredicate: false })).verdicts).toEqual(["local"]);
  });

  test("a list of 100,000 values works", async () => {
    const table = await db.column("int", [2, 3, 200_000, null]);
    const where = `v IN (${range(1, 100_000).map((half) => half * 2)})`;
    expect(await ids({ table, where })).toEqual([1, 3]);
  });

  test("a chain of 300 alternatives works", async () => {
    const table = await db.column("int", [5, 7, 9]);
    const where = range(1, 300).map((n) => `(v = ${n * 3} AND id > 0)`);
    expect(await ids({ table, where: where.join(" OR ") })).toEqual([3]);
  });
}
