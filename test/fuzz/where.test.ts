import { expect, test } from "vitest";

import { parseWhere } from "../../dist/filters/where.js";
import { seeded } from "../node/support/random.js";
import { mutateText } from "./support/mutate-text.js";
import { COUNT, SEED } from "./support/settings.js";

const CLAUSES = [
  `total > 1.5e3 AND NOT ("a b" IN (1, -2, NULL) OR \`c\` IS DISTINCT FROM 'it''s')`,
  "note NOT LIKE 'a!%' ESCAPE '!' OR raw = x'00ff' OR shipped IS NOT TRUE",
  "placed BETWEEN DATE '2024-01-01' AND TIMESTAMP '2024-02-29 12:00' AND a <=> b",
];

function outcomeOf(where) {
  try {
    return parseWhere(where).op && "a filter";
  } catch (error) {
    return error.code ?? error.stack;
  }
}

test("mutated text of where gives a filter or a coded error", () => {
  const random = seeded(SEED);
  expect(CLAUSES.map(outcomeOf)).toEqual(CLAUSES.map(() => "a filter"));
  for (let trial = 0; trial < 10 * COUNT; trial++) {
    const where = mutateText(random, random.pick(CLAUSES));
    expect(["a filter", "FILTER_INVALID", "LIMIT_EXCEEDED"], where).toContain(outcomeOf(where));
  }
});
