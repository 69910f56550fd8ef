import { expect, test } from "vitest";

import { parseWhere } from "../../dist/filters/where.js";
import { pruned } from "../../ts-sdk/preview/samples/pruning.js";
import { postgresDatabase } from "../node/support/postgres.js";
import { coordinatorSql } from "./recording/postgresql.js";

const database = await postgresDatabase();
// EXPLAIN does not contact the foreign servers.
for (const sql of coordinatorSql()) await database.sql(sql);

async function explain(where) {
  const [row] = await database.sql(`EXPLAIN (FORMAT JSON) SELECT 1 FROM orders WHERE ${where}`);
  return JSON.stringify(row["QUERY PLAN"]);
}

function shardsIn(explained) {
  return explained.match(/orders_[a-z]+(?=")/g) ?? [];
}

test.each([
  "region = 'emea'",
  "region = 'atlantis'",
  "region <> 'africa' AND total > 100",
  "region IN ('emea', 'apac') OR region = 'africa'",
  "region = 'emea' OR total > 100",
  "region NOT IN ('emea', 'apac')",
  "NOT (region = 'emea' OR total > 100)",
  "region IS NULL",
])("the sample prunes as PostgreSQL does for %s", async (where) => {
  const recorded = { rows: [{ "QUERY PLAN": await explain("true") }] };
  const answer = pruned(recorded, { sql: where.replaceAll("region", '"region"') }, [parseWhere(where)]);
  expect(shardsIn(recorded.rows[0]["QUERY PLAN"])).toHaveLength(4);
  expect(shardsIn(answer.rows[0]["QUERY PLAN"])).toEqual(shardsIn(await explain(where)));
});
