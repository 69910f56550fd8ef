import { describe, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { CASE_FILES, expectReply } from "./support/cases.js";

const core = await newCore();

function replyTo({ op, ...members }) {
  try {
    return core.call(op, members);
  } catch ({ code, message, retryable }) {
    return { error: { code, message, retryable } };
  }
}

describe.each(CASE_FILES)("$name", ({ cases }) => {
  test.each(cases)("$name", (one) => expectReply(replyTo(one.call), one));
});
