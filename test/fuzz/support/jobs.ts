// Real jobs on real servers, whose traffic is what the fuzzer starts from.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { read, write } from "shardwise";

import { newCore } from "../../../dist/core/load.js";
import { hostOptions, thisHost } from "../../../dist/dialogue/request.js";
import { Conversation } from "../../../dist/dialogue/conversation.js";
import { recover } from "../../../dist/write/recover.js";
import { arrowTable } from "../../node/support/arrow.js";
import { encoded, loadFile } from "../../node/support/load.js";
import { failureOf, range, readRows } from "../../node/support/rows.js";

const QUIET = { onWarning: () => undefined };

const VALUES = {
  id: ["int32", 1, 2, 3],
  flag: ["boolean", true, null, false],
  small: ["int16", -5, null, 7],
  big: ["int64", "-9223372036854775807", null, 3],
  single: ["float32", 0.5, null, -2],
  ratio: ["float64", 0.1, null, 1e300],
  price: ["decimal(9,2)", "12.34", null, "-0.05"],
  wide: ["decimal(27,9)", "123456789012345678.5", null, "0"],
  note: ["text", "é😀'\\\t", null, "long ".repeat(30)],
  digits: ["text", "12.5e1", null, "-7"],
  moment: ["text", "2024-02-29 10:00:00.5", null, "1999-12-31"],
  bytes: ["binary", "00ff", null, ""],
  day: ["date", "2024-02-29", null, "1969-12-31"],
  clock: ["time", "01:02:03", null, "23:59:59"],
  local: ["timestamp", "1969-12-31 23:59:59.5", null, "2024-01-01 00:00:00"],
  instant: ["timestamptz", "2000-01-01 00:00:00", null, "2024-06-01 12:00:00.25"],
};

function everyType(firstId = 1) {
  const types = Object.fromEntries(Object.entries(VALUES).map(([name, [type]]) => [name, type]));
  const row = (place) => Object.values(VALUES).map((values) => values[place + 1]);
  return arrowTable(
    types,
    [0, 1, 2].map((place) => row(place).with(0, firstId + place)),
  );
}

async function examine(options) {
  const request = { host: thisHost(), options: hostOptions(options), doctor: {} };
  await new Conversation(await newCore(), request, {}).run("doctor");
}

async function* interruptedByRecovery(options) {
  yield* everyType(4).batches;
  await recover(options, { listOnly: true });
  yield* everyType(7).batches;
}

export async function writeAndRead(options, creation = {}) {
  const table = { ...options, ...QUIET, table: "fuzzed" };
  await write(everyType(), { ...table, ...creation });
  await write(interruptedByRecovery(options), { ...table, mode: "append" });
  await write(everyType(), { ...table, mode: "overwrite", evolve: true });
  await failureOf(write(everyType(), table));
  await readRows(table);
  await readRows({ ...table, customSchema: "digits DOUBLE, moment TIMESTAMP, price STRING, small DECIMAL(7,1)" });
  await readRows({ ...table, customSchema: "digits DECIMAL(20,3), day STRING, single DOUBLE, id STRING" });
  await readRows({ ...table, where: "note LIKE '%o_g%' OR price IN (12.34, 5) OR NOT day > '2000-01-01'" });
  await readRows({ ...table, partitionColumn: "id", numPartitions: 2, orderBy: "note DESC, ratio", limit: 2 });
  await failureOf(readRows({ ...table, table: "fuzed" }));
  await examine(options);
}

export async function convertOnPostgres({ url, sql }) {
  const query = `SELECT ARRAY[1, NULL] AS a, ARRAY['x', 'é'] AS b, ARRAY[1.5, NULL]::numeric(9,2)[] AS c,
    1e-30 AS d, gen_random_uuid() AS e, '{"a": 1}'::jsonb AS f, ARRAY[true] AS g, interval '1 day' AS h`;
  await write(read({ url, query, ...QUIET }), { url, table: "lists", ...QUIET });
  await sql(`CREATE TABLE converted (id int8 PRIMARY KEY, ratio numeric, price float8, digits numeric(9,1), moment text,
    note varchar(200), day timestamp, wide text, big text, instant text)`);
  const columns = ["id", "ratio", "price", "moment", "note", "day", "wide", "big", "instant"];
  await write(everyType().select(columns), { url, table: "converted", mode: "append", upsert: true, ...QUIET });
  await write(everyType(), { url, table: "sized", rightSize: true, publicRowId: true, ...QUIET });
  await failureOf(readRows({ url, query: "SELECT 1 / (2 - n) FROM generate_series(1, 2) n" }));
}

/** It is longer than one of Snappy's fragments, and has both matches and long literals. */
export async function writeLongText(options) {
  const note = range(1, 9000).map((n) => (n % 50 === 0 ? "same ".repeat(20) : (n ** 3).toString(36)));
  await write(arrowTable({ note: "text" }, [[note.join("")]]), { ...options, ...QUIET, table: "long_text" });
}

/** Many of these files are meant to be refused. */
export async function loadFiles({ url, sql }, folder, files) {
  const path = join(folder, "data");
  for (const { text, encoding, options, table } of files) {
    await sql(`DROP TABLE IF EXISTS t; ${table ? `CREATE TABLE t (${table})` : ""}`);
    writeFileSync(path, encoded(text, encoding));
    await loadFile(path, { url, table: "t", mode: "append", numPartitions: 1, ...options }).catch((error) => {
      if (error.name !== "ShardwiseError") throw error;
    });
  }
}
