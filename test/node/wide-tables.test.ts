import { read, write } from "shardwise";
import { expect, test } from "vitest";

import { postgresDatabase } from "./support/postgres.js";
import { range, readRows } from "./support/rows.js";

const { url, sql } = await postgresDatabase();

test("1,000 columns are read, filtered and written, each in its place", async () => {
  const value = (place) => [`n * 1000 + ${place}`, `nullif('v' || n || '.${place}', 'v2.${place}')`][place % 2];
  const items = range(0, 999).map((place) => `${value(place)} AS c${place}`);
  await sql(`CREATE TABLE wide AS SELECT ${items} FROM generate_series(1, 3) n`);

  const second = range(0, 999).map((place) => (place % 2 === 0 ? String(2000 + place) : null));
  expect(await readRows({ url, table: "wide", where: "c998 = 2998" })).toEqual([second]);

  await write(read({ url, table: "wide" }), { url, table: "copied" });
  expect(await sql("SELECT * FROM copied ORDER BY c0")).toEqual(await sql("SELECT * FROM wide ORDER BY c0"));
});
