import { expect, test } from "vitest";

import { seeded } from "../../node/support/random.js";
import { canonicalRows } from "../support/server-text.js";

const SEED = Number(process.env.SHARDWISE_TEST_SEED ?? 1);
const ROWS = 150 * Number(process.env.SHARDWISE_TEST_ROUNDS ?? 1);
const PIECES = [..."aZ é€😀'\"\\\t\n\r%,?", "\\N", "NULL", "--", "\\."];

function integer(random, bits) {
  const edge = 1n << BigInt(bits - 1);
  return random.pick([-edge, edge - 1n, 0n, BigInt.asIntN(bits, BigInt(random.digits(1 + random.below(19))))]);
}

function decimal(random, precision, scale) {
  const whole = BigInt(random.digits(random.below(precision - scale + 1)));
  const fraction = random.digits(random.below(scale + 1));
  return `${random.pick(["", "-"])}${whole}${fraction && "."}${fraction}`;
}

function float(random, largestExponent) {
  const exponent = random.pick([0, -3, random.below(2 * largestExponent) - largestExponent]);
  return Number(`${random.pick(["", "-"])}0.${random.digits(1 + random.below(17))}e${exponent}`);
}

function clock(random, hours = 24) {
  const fields = [random.below(hours), random.below(60), random.below(60)];
  return fields.map((field) => String(field).padStart(2, "0")).join(":") + random.pick(["", `.${random.digits(6)}`]);
}

/** JDBC's calendar has no 10 October 1582, and so none is drawn from that year. */
function day(random, firstYear, lastYear) {
  const year = random.pick([firstYear, lastYear, 2000, firstYear + random.below(lastYear - firstYear)]);
  const date = new Date(Date.UTC(2000, 0, 1));
  date.setUTCFullYear(year === 1582 ? 1583 : year, 0, 1 + random.below(365));
  return date.toISOString().slice(0, 10);
}

function generators(random, db) {
  const repeated = (piece) => Array.from({ length: random.pick([0, 1, 5, 40]) }, piece).join("");
  const special = [...(db.can("nan") ? [NaN] : []), ...(db.can("infinity") ? [Infinity, -Infinity] : [])];
  const [digits, places] = db.can("longDecimals") ? [38, 17] : [31, 9];
  return {
    boolean: () => random.chance(0.5),
    int8: () => integer(random, 8),
    int16: () => integer(random, 16),
    int32: () => integer(random, 32),
    int64: () => integer(random, 64),
    float32: () => Math.fround(float(random, 30)),
    float64: () => random.pick([float(random, 290), float(random, 20), ...special]),
    "decimal(9,2)": () => decimal(random, 9, 2),
    "decimal(18,0)": () => decimal(random, 18, 0),
    [`decimal(${digits},${places})`]: () => decimal(random, digits, places),
    text: () => repeated(() => random.pick(PIECES)),
    binary: () =>
      repeated(() =>
        random
          .pick([0, 9, 10, 92, 255, random.below(256)])
          .toString(16)
          .padStart(2, "0"),
      ),
    date: () => day(random, 1, 9999),
    timestamp: () => `${day(random, 1000, 9999)} ${clock(random)}`,
    ...(db.can("catalog") && { timestamptz: () => `${day(random, 1971, 2037)} ${clock(random)}` }),
    ...(db.can("catalog") && { duration: () => random.pick(["", "-"]) + clock(random, 800).replace(/^00/, "01") }),
    ...(db.can("catalog") && db.hostName !== "spark" && { time: () => clock(random) }),
  };
}

export function writeValues({ db, host }) {
  test("random values of every type are what the server then prints, in a new table and appended", async () => {
    const random = seeded(SEED);
    const makers = Object.entries(generators(random, db));
    const columns = { id: "int32", ...Object.fromEntries(makers.map(([type], at) => [`c${at}`, type])) };
    const rows = Array.from({ length: ROWS }, (_, id) => [
      String(id),
      ...makers.map(([, make]) => (random.chance(0.1) ? null : String(make()))),
    ]);
    const table = db.newName();
    const third = ROWS / 3;
    await host.write(columns, rows.slice(0, third), { table, batchBytes: 2000 }, 2);
    await host.write(columns, rows.slice(third, -third), { table, mode: "append" }, 2);
    await host.write(columns, rows.slice(-third), { table, mode: "append", atomic: false });
    expect(await db.contents(table, columns)).toEqual(canonicalRows(columns, rows));
  });

  test("a date and a clock time that the client's zone skips are read and written back unchanged", async () => {
    const times = ["2021-03-28 02:30:00.000123", ...(db.can("skippedClockTimes") ? ["2021-03-14 02:30:00"] : [])];
    const rows = times.map((time) => ["2021-06-01", time]);
    const source = await db.table({ day: "date", at: "timestamp" }, rows);
    const table = db.newName();
    await host.copy({ table: source }, { table });
    const copied = await db.contents(table, { id: "int32", day: "date", at: "timestamp" });
    expect(copied.map((row) => row.slice(1))).toEqual(rows);
  });

  test("a zero character is kept, or is an error that names the column", async () => {
    const table = await db.filled(`"id" INTEGER, "v" VARCHAR(9)`, []);
    const written = host.write({ id: "int32", v: "text" }, [[1, "a\0b"]], { table, mode: "append" });
    if (db.can("zeroCharacters")) await written;
    else await expect(written).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "v".*zero character/);
    const stored = await db.contents(table, { id: "int32", v: db.can("hexOfText") ? "binary" : "text" });
    expect(stored).toEqual(db.can("zeroCharacters") ? [["1", db.can("hexOfText") ? "610062" : "a\0b"]] : []);
  });

  test.runIf(!db.can("nan"))("a NaN that the database would lose is an error", async () => {
    await expect(host.write({ d: "float64" }, [["NaN"]], { table: db.newName() })).rejects.toThrow(
      /^VALUE_UNREPRESENTABLE: column "d".*NaN/,
    );
  });

  test("long text is whole", async () => {
    const [table, columns] = [db.newName(), { id: "int32", v: "text" }];
    const rows = [["1", "é😀\\x".repeat(300_000)]];
    await host.write(columns, rows, { table });
    expect((await db.contents(table, columns))[0][1] === rows[0][1]).toBe(true);
  });
}
