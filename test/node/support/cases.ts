import { readdirSync, readFileSync } from "node:fs";

import { expect } from "vitest";

const FOLDER = new URL("../../cases/", import.meta.url);

function casesIn(fileName) {
  const file = JSON.parse(readFileSync(new URL(fileName, FOLDER), "utf8"));
  return file.cases.map(({ name, op, members, request, options, answers = [], expect: wanted }) => ({
    name,
    wanted,
    call: {
      op: op ?? file.op ?? "plan",
      ...members,
      request: { ...file.request, ...request, options: { ...file.request.options, ...options } },
      answers: [...file.answers, ...answers],
    },
  }));
}

/** The shared planner cases, each with its whole call to the core. */
export const CASE_FILES = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".json"))
  .map((name) => ({ name, cases: casesIn(name) }));

export function expectReply(reply, { name, wanted: { says = [], ...expected } }) {
  expect(reply, name).toMatchObject(expected);
  for (const words of says) expect(reply.error.message, name).toContain(words);
  expect(JSON.stringify(reply), name).not.toContain("hunter2");
}
