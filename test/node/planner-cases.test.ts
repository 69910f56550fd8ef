import { readdirSync, readFileSync } from "node:fs";

import { describe, expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";

const folder = new URL("../cases/", import.meta.url);
const core = await newCore();

function replyTo(op, members) {
  try {
    return core.call(op, members);
  } catch ({ code, message, retryable }) {
    return { error: { code, message, retryable } };
  }
}

describe.each(readdirSync(folder).filter((name) => name.endsWith(".json")))("%s", (name) => {
  const file = JSON.parse(readFileSync(new URL(name, folder), "utf8"));

  test.each(file.cases)("$name", ({ op, members, request, options, answers = [], expect: wanted }) => {
    const { says = [], ...expected } = wanted;
    const reply = replyTo(op ?? file.op ?? "plan", {
      ...members,
      request: { ...file.request, ...request, options: { ...file.request.options, ...options } },
      answers: [...file.answers, ...answers],
    });
    expect(reply).toMatchObject(expected);
    for (const words of says) expect(reply.error.message).toContain(words);
    expect(JSON.stringify(reply)).not.toContain("hunter2");
  });
});
