import { readFileSync } from "node:fs";

import { expect, test } from "vitest";

import { Judge } from "./support/judge.js";

const trials = JSON.parse(readFileSync(new URL("regressions.json", import.meta.url), "utf8"));
const judge = new Judge();

test.each(trials)("$name", (trial) => {
  const { fault, outcome } = judge.try(trial);
  expect(fault ?? outcome).toBe(trial.outcome);
});
