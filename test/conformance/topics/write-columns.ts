import { expect, onTestFinished, test } from "vitest";

export function writeColumns({ db, host }) {
  const append = (table, columns, rows, options) => host.write(columns, rows, { table, mode: "append", ...options });

  test("a name in another case finds its column, and an exact one wins", async () => {
    const table = await db.filled(`"id" INTEGER, "qty" INTEGER`, []);
    await append(table, { QTY: "int32", id: "int32" }, [[5, 1]]);
    expect(await db.contents(table, { id: "int32", qty: "int32" })).toEqual([["1", "5"]]);
    if (!db.can("caseSensitiveNames")) return;
    const both = await db.filled(`"id" INTEGER, "v" INTEGER, "V" INTEGER`, []);
    await append(both, { id: "int32", V: "int32", v: "int32" }, [[1, 2, 3]]);
    expect(await db.contents(both, { id: "int32", v: "int32", V: "int32" })).toEqual([["1", "3", "2"]]);
  });

  test("columns can be matched by position", async () => {
    const table = await db.filled(`"id" INTEGER, "n" INTEGER`, []);
    await append(table, { n: "int32", other: "int32" }, [[1, 2]], { mapColumnsByName: false });
    expect(await db.contents(table, { id: "int32", n: "int32" })).toEqual([["1", "2"]]);
    await expect(append(table, { id: "int32" }, [[1]], { "table.map_columns_by_name": false })).rejects.toThrow(
      /^SCHEMA_MISMATCH: .*1 column and the table 2/,
    );
  });

  test("keywords and quotes in names are only names", async () => {
    const columns = { id: "int32", group: "int32", key: "text", "a b": "int32", "it's \"`?": "int32" };
    const table = db.newName();
    await host.write(columns, [[1, 2, "'); --", 3, 4]], { table });
    await append(table, columns, [[2, 5, "\\", 6, 7]]);
    await append(table, columns, [[3, 5, "\\N", 8, 9]], { upsert: "group" });
    expect(await db.contents(table, columns)).toEqual([
      ["1", "2", "'); --", "3", "4"],
      ["3", "5", "\\N", "8", "9"],
    ]);
    const split = { table, partitionColumn: "group", numPartitions: 2, where: "`a b` = 8", columns: ["key"] };
    expect(await host.rows(split)).toEqual([["\\N"]]);
  });

  test.runIf(db.hostName !== "spark" && db.can("automaticSplit"))("a keyword can name a table", async () => {
    const columns = { id: "int32", group: "int32" };
    await host.write(columns, [[1, 2]], { table: "order" });
    onTestFinished(() => db.execute(`DROP TABLE ${db.name("order")}`));
    await append("order", columns, [[2, 3]]);
    expect((await db.contents(db.name("order"), columns)).join(" ")).toBe("1,2 2,3");
    const split = { table: "order", partitionColumn: "group", numPartitions: 2, where: "`group` = 3" };
    expect(await host.rows(split)).toEqual([["2", "3"]]);
  });

  test("a schema that cannot fit lists every column at fault", async () => {
    const table = await db.filled(`"id" INTEGER, "day" DATE, "n" INTEGER, "needed" INTEGER NOT NULL`, []);
    const data = { id: "int32", day: "boolean", n: "date", extra: "int32" };
    const faults = ["day", "n", "extra", ...(db.can("catalog") ? ["needed"] : [])];
    const error = await append(table, data, [[1, true, "2020-01-01", 1]]).catch((failure) => failure);
    expect(error.message).toMatch(/^SCHEMA_MISMATCH: /);
    expect([...error.message.matchAll(/[:;] "(\w+)" is /g)].map((match) => match[1])).toEqual(faults);
  });

  test("a value is converted only if it survives", async () => {
    const table = await db.filled(`"id" INTEGER, "n" DECIMAL(5,2), "d" DOUBLE PRECISION, "day" DATE`, []);
    const fitting = { id: "decimal(20,2)", n: "float64", d: "int64", day: "timestamp" };
    await append(table, fitting, [["1.00", "0.1", "9007199254740992", "2020-02-29 00:00:00"]]);
    const lossy = [
      ["id", "float64", "1.5"],
      ["id", "decimal(30,0)", "9223372036854775808"],
      ["n", "decimal(6,3)", "1.005"],
      ["n", "int32", "1000"],
      ["n", "float64", "0.001"],
      ["d", "int64", "9007199254740993"],
      ["d", "decimal(30,20)", "0.10000000000000000001"],
      ["day", "timestamp", "2020-02-29 00:00:01"],
      ["day", "text", "2021-02-29"],
    ];
    for (const [name, type, value] of lossy) {
      await expect(append(table, { [name]: type }, [[value]]), value).rejects.toThrow(
        new RegExp(`^VALUE_UNREPRESENTABLE: column "${name}"`),
      );
    }
    expect(await db.contents(table, { id: "int32", n: "decimal", d: "float64", day: "date" })).toEqual([
      ["1", "0.1", "9007199254740992", "2020-02-29"],
    ]);
  });

  test("columns that the server fills are left to it", async () => {
    const table = await db.filled(`"id" ${db.identity}, "n" INTEGER, "m" INTEGER DEFAULT 7 NOT NULL`, []);
    await append(table, { n: "int32" }, [[5]]);
    await append(table, { n: "int32" }, [[6]], { atomic: false });
    expect((await db.contents(table, { id: "int32", n: "int32", m: "int32" })).join(" ")).toBe("1,5,7 2,6,7");
  });

  test.runIf(db.can("catalog"))("a computed column is left to the server even if the data has it", async () => {
    const table = await db.filled(`"id" INTEGER, "twice" INTEGER GENERATED ALWAYS AS ("id" * 2) STORED`, []);
    const columns = { id: "int32", twice: "int32" };
    await host.write(columns, [[4, 0]], { table, mode: "overwrite" });
    expect(await db.contents(table, columns)).toEqual([["4", "8"]]);
  });

  test("evolve adds columns, and widens them where the database can", async () => {
    const table = await db.filled(`"id" INTEGER, "v" VARCHAR(3) DEFAULT 'abc' NOT NULL`, [[1, "old"]]);
    const columns = { id: db.can("widerNumbers") ? "int64" : "int32", v: "text", added: "date" };
    const row = [db.can("widerNumbers") ? "5000000000" : "5", "é😀 longer", "2020-01-01"];
    await append(table, columns, [row], { evolve: true });
    await append(table, { id: "int32" }, [[2]]);
    expect(await db.contents(table, columns)).toEqual([["1", "old", null], ["2", "abc", null], row]);
  });

  test.runIf(db.can("widerNumbers") && db.can("lengths"))(
    "evolve widens for floats only as their values need",
    async () => {
      const table = await db.filled(`"id" INTEGER, "n" DECIMAL(5,2), "x" INTEGER`, []);
      await append(table, { id: "float64", n: "float64", x: "float64" }, [[1, 10 / 3, 0.5]], { evolve: true });
      expect(await db.contents(table, { id: "int32", n: "decimal", x: "float64" })).toEqual([
        ["1", String(10 / 3), "0.5"],
      ]);
      await expect(append(table, { id: "float64" }, [[1.5]])).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "id"/);
    },
  );

  test("rightSize and createTableColumnTypes choose a new table's types", async () => {
    const table = db.newName();
    const columns = { id: "int64", v: "text", n: "decimal(15,2)", given: "text" };
    const rows = [
      ["-300", "five!", "999.5", "a"],
      ["1", null, null, "b"],
    ];
    await host.write(columns, rows, { table, rightSize: true, createTableColumnTypes: "given VARCHAR(2)" }, 2);
    expect(await db.contents(table, columns)).toEqual(rows);
    await append(table, columns, [["32767", "eight!!!", "0", "ab"]]);
    const tooLarge = db.can("lengths") ? { id: "70000", v: "nine!!!!!", given: "abc", n: "1000" } : { n: "1000" };
    for (const [name, value] of Object.entries(tooLarge)) {
      const failure = append(table, { [name]: columns[name] }, [[value]]);
      await expect(failure, name).rejects.toThrow(new RegExp(`^VALUE_UNREPRESENTABLE: column "${name}"`));
    }
  });
}
