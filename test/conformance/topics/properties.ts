import { expect, test } from "vitest";

import { seeded } from "../../node/support/random.js";
import { inSparkSql } from "../support/spark-host.js";
import { asValues, COLUMNS, randomAggregation, randomOrder, randomRows, randomWhere } from "./random-data.js";

// The reference is Spark's own evaluation over the same values, written as literals.
// For a longer search, set SHARDWISE_TEST_SEED and SHARDWISE_TEST_ROUNDS.

const SEED = Number(process.env.SHARDWISE_TEST_SEED ?? 1);
const ROUNDS_FACTOR = Number(process.env.SHARDWISE_TEST_ROUNDS ?? 1);
const ROWS = 60;

const NOT_PUSHED = { pushDownPredicate: false, pushDownAggregate: false, pushDownLimit: false, pushDownOffset: false };

function randomSplit(random, db) {
  const keys = ["i", "j", db.can("decimalKeys") ? "n" : "ts", "dt"];
  return {
    numPartitions: 2 + random.below(4),
    ...(random.chance(0.6) ? { partitionColumn: random.pick(keys) } : {}),
  };
}

async function prepare(random, { db, spark }) {
  const rows = randomRows(random, db, ROWS);
  await spark.sql(inSparkSql(`CREATE OR REPLACE TEMPORARY VIEW reference AS SELECT * FROM ${asValues(rows, db)}`));
  return db.table(COLUMNS, rows);
}

export function randomFilters(rounds) {
  return function randomFilters(context) {
    test("pushed or not, in one partition or many, they keep the rows that Spark keeps", { timeout: 0 }, async () => {
      const random = seeded(SEED);
      const table = await prepare(random, context);
      for (let round = 0; round < rounds * ROUNDS_FACTOR; round++) {
        const where = randomWhere(random);
        const top = random.chance(0.3)
          ? { orderBy: randomOrder(random), limit: 1 + random.below(20), offset: random.below(3) }
          : undefined;
        const tail = top ? `${top.orderBy} LIMIT ${top.limit} OFFSET ${top.offset}` : "id";
        const expected = await context.spark.sql(
          inSparkSql(`SELECT id FROM reference WHERE ${where} ORDER BY ${tail}`),
        );
        for (const how of [{}, { ...randomSplit(random, context.db), ...(round % 2 ? NOT_PUSHED : {}) }]) {
          const options = { table, where, ...top, ...how };
          expect(await context.ids(options), JSON.stringify(options)).toEqual(expected.flat().map(Number));
        }
      }
    });
  };
}

/** A sum of doubles depends on the order of its terms, so it is compared to 10 digits. */
function comparable(rows, select) {
  const items = select.slice("SELECT ".length, select.indexOf(" FROM")).split(",");
  const isDouble = (text, at) => text !== null && /^(sum\([rd]|avg\([ijd])/.test(items[at]);
  const cell = (text, at) => (isDouble(text, at) ? Number(text).toPrecision(10) : text);
  return rows.map((row) => JSON.stringify(row.map(cell))).sort();
}

export function randomAggregates(rounds) {
  return function randomAggregates(context) {
    test("pushed or not, in one partition or many, they give what Spark gives", { timeout: 0 }, async () => {
      const random = seeded(SEED + 1);
      const table = await prepare(random, context);
      for (let round = 0; round < rounds * ROUNDS_FACTOR; round++) {
        const select = inSparkSql(randomAggregation(random));
        const expected = comparable(await context.spark.sql(select.replace("FROM source", "FROM reference")), select);
        for (const how of [{}, { ...randomSplit(random, context.db), ...(round % 4 ? {} : NOT_PUSHED) }]) {
          const options = { table, select, ...how };
          expect(comparable(await context.host.rows(options), select), JSON.stringify(options)).toEqual(expected);
        }
      }
    });
  };
}
