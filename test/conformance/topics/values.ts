import { expect, test } from "vitest";

/** The hosts differ only in how they print a timestamp. */
function canonical(kind, text) {
  if (text === null) return null;
  if (kind === "single") return Math.fround(Number(text));
  if (kind === "double") return Number(text);
  return kind === "timestamp" || kind === "instant" ? text.replace("T", " ").replace("Z", "") : text;
}

export function values({ db, host, ids }) {
  const fraction = (micros, millis) => (db.can("microseconds") ? micros : millis);
  const cases = {
    int: ["-2147483648", "2147483647"],
    big: ["-9223372036854775807", "9223372036854775807"],
    decimal: ["-9999999.99", "0.01"],
    single: [Math.fround(0.1), 16777216],
    double: [0.1 + 0.2, -1e300, 1e-300],
    text: ["", " a ", "é€😀", "😀".repeat(100)],
    flag: ["true", "false"],
    date: ["1000-01-01", "2021-06-01", db.can("lateYears") ? "9999-12-31" : "2900-12-31"],
    // These clock times do not exist in Berlin and in New York, the zones of the two hosts.
    timestamp: [
      `2021-03-28 02:30:00.${fraction("000123", "123000")}`,
      ...(db.can("skippedClockTimes") ? ["2021-03-14 02:30:00"] : []),
      `1969-12-31 23:59:59.${fraction("999999", "999000")}`,
    ],
    // Both are 01:30 in New York.
    instant: ["05", "06"].map((hour) => `2021-11-07 ${hour}:30:00.${fraction("000001", "001000")}`),
    uuid: ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"],
  };

  test.each(Object.keys(cases).filter(db.has))("%s is read exactly, and a filter finds each value", async (kind) => {
    const table = await db.column(kind, [...cases[kind], null]);
    const rows = await host.rows({ table, columns: ["v"], orderBy: "id" });
    expect(rows.map(([text]) => canonical(kind, text))).toEqual([...cases[kind], null]);
    for (const [index, value] of cases[kind].entries()) {
      const isQuoted = ["text", "date", "timestamp", "instant", "uuid"].includes(kind);
      const literal = isQuoted ? `'${value}'` : typeof value === "number" ? value.toExponential() : value;
      expect(await ids({ table, where: `v = ${literal}` }), literal).toEqual([index + 1]);
    }
  });

  test.runIf(db.has("longText"))("long text is whole", async () => {
    const text = "é😀x".repeat(db.can("longLiterals") ? 34_000 : 4000);
    expect(await host.rows({ table: await db.column("longText", [text]), columns: ["v"] })).toEqual([[text]]);
  });

  test.runIf(db.can("anyName"))("keywords and quotes in names are only names", async () => {
    const table = await db.table({ group: "int", "a b": "int", "it's \"`": "int" }, [
      [1, 2, 3],
      [4, 5, 6],
    ]);
    const options = { table, partitionColumn: "group", numPartitions: 2, where: "`it's \"``` > 3 AND `a b` = 5" };
    expect((await host.plan({ table })).names).toEqual(["id", "group", "a b", "it's \"`"]);
    expect(await host.rows(options)).toEqual([["2", "4", "5", "6"]]);
  });

  test("a missing table and a missing column are coded errors", async () => {
    await expect(host.rows({ table: "shardwise_test_missing" })).rejects.toThrow(/^TABLE_NOT_FOUND: /);
    const table = await db.column("int", []);
    await expect(host.rows({ query: `SELECT missing FROM ${table}` })).rejects.toThrow(/^COLUMN_NOT_FOUND: /);
  });
}
