import { expect, onTestFinished, test } from "vitest";

import { conformance } from "../conformance/suite.js";
import { nodeHost } from "../conformance/support/node-host.js";
import { seeded } from "../node/support/random.js";
import { range } from "../node/support/rows.js";
import { hostileText } from "./support/hostile-text.js";
import { COUNT, SEED } from "./support/settings.js";

const ROUNDS = Math.ceil(COUNT / 50);
const ONLY_IN_VALUES = ["%", "_", "!", "\n", "\t", "\\N", "\\."];
const KINETICA_MARKS = [..."_{}[]:"];

const PATTERNS = {
  "=": (text, value) => text === value,
  ">": (text, value) => Buffer.compare(Buffer.from(text), Buffer.from(value)) > 0,
  startsWith: (text, value) => text.startsWith(value),
  endsWith: (text, value) => text.endsWith(value),
  contains: (text, value) => text.includes(value),
};

function quoting({ db, host, ids }) {
  function newName(random, start) {
    return start + (db.can("anyName") ? hostileText(random, ["%", "%s"]) : random.pick(KINETICA_MARKS));
  }

  test.each(range(1, ROUNDS))("names and values stay data, in round %i", async (round) => {
    const random = seeded(SEED * 1000 + round);
    const [key, note, added] = ["k", "n", "a"].map((start) => newName(random, start));
    const table = db.name(newName(random, `quoted_${SEED}_${round}`));
    const columns = { id: "int32", [key]: "int32", [note]: "text" };
    const newRow = (id) => [String(id), String(id), hostileText(random, ONLY_IN_VALUES)];
    const rows = range(1, 12).map(newRow);

    await host.write(columns, rows.slice(0, 6), { table, tableComment: db.can("anyName") ? rows[0][2] : undefined });
    onTestFinished(() => db.execute(`DROP TABLE ${table}`));
    await host.write(columns, rows.slice(0, 8), { table, mode: "overwrite" });
    await host.write({ ...columns, [added]: "int32" }, [[...rows[8], 1]], { table, mode: "append", evolve: true });
    await host.write(columns, rows.slice(9), { table, mode: "append" });
    if (db.can("transactions")) {
      rows[0] = newRow(1);
      await host.write(columns, [rows[0]], { table, mode: "append", upsert: [key] });
    }
    expect(await db.contents(table, columns)).toEqual(rows);
    expect((await host.plan({ table })).names).toEqual(["id", key, note, added]);

    for (const column of db.can("textKeys") ? [key, note] : [key]) {
      const split = { table, partitionColumn: db.name(column), numPartitions: 3, columns: Object.keys(columns) };
      expect((await host.plan(split)).partitions).toBeGreaterThan(1);
      expect(await host.rows({ ...split, orderBy: [{ column: key }] })).toEqual(rows);
    }

    const idsWhere = (holds) => rows.filter(([, , text]) => holds(text)).map(([id]) => Number(id));
    for (const [op, holds] of Object.entries(PATTERNS)) {
      const value = random.pick(rows)[2];
      const found = await ids({ table, filter: { op, column: note, value } });
      expect(found, `${op} ${value}`).toEqual(idsWhere((text) => holds(text, value)));
    }
    const values = [rows[1][2], rows[2][2], hostileText(random)];
    const where = `\`${note.replaceAll("`", "``")}\` IN (${values.map((text) => `'${text.replaceAll("'", "''")}'`)})`;
    expect(await ids({ table, where }), where).toEqual(idsWhere((text) => values.includes(text)));
  });
}

conformance("node", nodeHost, [quoting]);
