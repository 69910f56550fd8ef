import { expect, test } from "vitest";

const PAIR = { id: "int32", v: "text" };
const OLD = [
  ["1", "old"],
  ["2", "old"],
  ["3", "old"],
];

function numbered(count, first = 1) {
  return Array.from({ length: count }, (_, index) => [String(first + index), `row ${first + index}`]);
}

export function writeModes({ db, host }) {
  const oldTable = (extra = "") => db.filled(`"id" INTEGER NOT NULL PRIMARY KEY, "v" VARCHAR(20)${extra}`, OLD);

  test("a missing table is created, and one that exists is an error unless the mode says otherwise", async () => {
    const table = db.newName();
    await host.write(PAIR, numbered(2), { table });
    await expect(host.write(PAIR, numbered(1, 3), { table })).rejects.toThrow(/^TABLE_EXISTS: .*append, overwrite/);
    await host.write(PAIR, numbered(1, 4), { table, mode: "ignore" });
    await host.write(PAIR, numbered(1, 5), { table, mode: "append" });
    expect(await db.contents(table, PAIR)).toEqual([...numbered(2), ...numbered(1, 5)]);
    await host.write(PAIR, numbered(2, 6), { table, mode: "overwrite" });
    expect(await db.contents(table, PAIR)).toEqual(numbered(2, 6));
  });

  test("data with no rows creates a table, and empties one", async () => {
    const [created, emptied] = [db.newName(), await oldTable()];
    for (const table of [created, emptied]) {
      await host.write(PAIR, [], { table, mode: "overwrite" });
      expect(await db.contents(table, PAIR)).toEqual([]);
    }
  });

  test.each(["append", "overwrite"])("%s changes nothing when its last row breaks a constraint", async (mode) => {
    const table = await oldTable(`, CONSTRAINT ${db.newName()}_small CHECK ("id" < 110)`);
    await expect(host.write(PAIR, numbered(100, 11), { table, mode }, 4)).rejects.toThrow(
      /^CONSTRAINT_VIOLATED: .*_small.*Nothing was written/is,
    );
    expect(await db.contents(table, PAIR)).toEqual(OLD);
  });

  test("a repeated key and a text that is too long are errors, and are not skipped or cut", async () => {
    const table = await db.filled(`"id" INTEGER NOT NULL PRIMARY KEY, "v" VARCHAR(3)`, OLD);
    for (const atomic of [true, false]) {
      const append = (row) => host.write(PAIR, [["4", "new"], row], { table, mode: "append", atomic });
      await expect(append(["1", "new"])).rejects.toThrow(/^CONSTRAINT_VIOLATED: /);
      if (db.can("lengths")) {
        await expect(append(["5", "abcdef"])).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "v".*"abcdef"/);
        await expect(append(["5", "abc  "])).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "v"/);
      }
      expect(await db.contents(table, PAIR)).toEqual(OLD);
    }
  });

  test("overwrite keeps a table's key, default and view, also for wider numbers whose values fit", async () => {
    const table = await oldTable(`, "n" INTEGER DEFAULT 7`);
    const view = await db.view(`SELECT * FROM ${table}`);
    const all = { id: "int64", v: "text", n: "float64" };
    await host.write(PAIR, [["7", "new"]], { table, mode: "overwrite" });
    await host.write(all, [["8", "new", "5"]], { table, mode: "overwrite" });
    await host.write(PAIR, [["9", "new"]], { table, mode: "append" });
    expect(await db.contents(view, all)).toEqual([
      ["8", "new", "5"],
      ["9", "new", "7"],
    ]);
    await expect(host.write(PAIR, [["8", "again"]], { table, mode: "append" })).rejects.toThrow(/^CONSTRAINT_VIOLATED/);
  });

  test("overwrite makes a new table for other columns, for values that do not fit, or when told to", async () => {
    const cases = [
      [{ id: "text", w: "date" }, [["a", "2020-01-01"]], {}],
      [{ id: "float64", v: "text" }, [["1.5", "new"]], {}],
      [PAIR, [...OLD.slice(0, 1), ...OLD], { truncate: false }],
    ];
    for (const [columns, rows, options] of cases) {
      const table = await oldTable();
      await host.write(columns, rows, { table, mode: "overwrite", ...options });
      expect(await db.contents(table, columns)).toEqual(rows);
    }
    const table = await oldTable();
    await expect(host.write(cases[1][0], cases[1][1], { table, mode: "overwrite", truncate: true })).rejects.toThrow(
      /^VALUE_UNREPRESENTABLE: column "id".*1\.5/,
    );
    expect(await db.contents(table, PAIR)).toEqual(OLD);
  });

  test("upsert goes by the primary key, and refuses a key that the data has twice", async () => {
    const table = await oldTable();
    const upsert = (rows) => host.write(PAIR, rows, { table, mode: "append", upsert: true }, 2);
    const expected = [["1", "new"], ...OLD.slice(1), ["4", "b"]];
    await upsert([expected[0], expected[3]]);
    expect(await db.contents(table, PAIR)).toEqual(expected);
    await expect(upsert([...numbered(2, 5), ...numbered(1, 5)])).rejects.toThrow(/^DUPLICATE_KEY: .*id = "5"/);
    await expect(upsert([[null, "c"]])).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "id".*NULL/);
    expect(await db.contents(table, PAIR)).toEqual(expected);
  });

  test("an upsert of some columns leaves the others, and needs them only for a new row", async () => {
    const table = await db.filled(
      `"id" INTEGER NOT NULL PRIMARY KEY, "v" VARCHAR(9) NOT NULL, "n" INTEGER`,
      OLD.slice(0, 1),
    );
    const upsert = (id) => host.write({ id: "int32", n: "int32" }, [[id, 5]], { table, mode: "append", upsert: true });
    await upsert(1);
    await expect(upsert(2)).rejects.toThrow(/^CONSTRAINT_VIOLATED: /);
    expect(await db.contents(table, { ...PAIR, n: "int32" })).toEqual([["1", "old", "5"]]);
  });

  test("upsert by named columns needs no index, and gives a new table its primary key", async () => {
    const columns = { id: "int32", v: "text", n: "int32" };
    const plain = await db.filled(`"id" INTEGER, "v" VARCHAR(20), "n" INTEGER`, []);
    for (const table of [plain, db.newName()]) {
      const upsert = (...rows) => host.write(columns, rows, { table, mode: "append", upsert: "v,id" });
      await upsert(["1", "a", "1"], ["2", "a", "1"]);
      await upsert(["2", "a", "2"], ["3", "b", "2"]);
      expect((await db.contents(table, columns)).map((row) => row.join())).toEqual(["1,a,1", "2,a,2", "3,b,2"]);
      const byOwnKey = host.write(columns, [["1", "a", "3"]], { table, mode: "append", upsert: true });
      await (table === plain ? expect(byOwnKey).rejects.toThrow(/^OPTION_INVALID: .*has none/) : byOwnKey);
    }
  });

  test("without atomic, all tasks' rows arrive", async () => {
    const table = await oldTable();
    await host.write(PAIR, numbered(50, 4), { table, mode: "append", atomic: false, batchsize: 7 }, 3);
    expect(await db.contents(table, PAIR)).toEqual([...OLD, ...numbered(50, 4)]);
  });

  test.each([true, false])("a table can be read, changed and overwritten, with atomic=%s", async (atomic) => {
    const table = db.newName();
    const count = db.can("speed") ? 40_000 : 2000;
    await host.write(PAIR, numbered(count), { table });
    await host.addOneToIds(table, { numPartitions: 3, batchBytes: 8192 }, { mode: "overwrite", atomic });
    expect(await db.contents(table, PAIR)).toEqual(numbered(count).map(([id, v]) => [String(Number(id) + 1), v]));
  });

  test.runIf(db.can("catalog") && db.hostName !== "spark")(
    "appends that all find their table missing all arrive",
    async () => {
      const table = db.newName();
      await Promise.all([1, 2, 3].map((id) => host.write(PAIR, numbered(1, id), { table, mode: "append" })));
      expect(await db.contents(table, PAIR)).toEqual(numbered(3));
    },
  );

  test("no working table is left by any of the above", async () => {
    // Other files write to the same server meanwhile, and their working tables go again.
    const found = await db.workingTables();
    const remaining = async () => (await db.workingTables()).filter((name) => found.includes(name));
    await expect.poll(remaining, { timeout: 60_000 }).toEqual([]);
  });
}
