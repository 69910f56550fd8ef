import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";

import { recover } from "../../dist/write/recover.js";
import { fingerprint, outline } from "./rows.js";

const PATIENCE_MILLISECONDS = 20_000;
const CODE = /\b([A-Z]+(?:_[A-Z]+)+): /;

async function eventually(condition, complaint) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (!(await condition())) {
    assert.ok(Date.now() < deadline, complaint);
    await delay(20);
  }
}

/** How a call ended, in a word. An error must have a code. */
export function endingOf({ isKilled, error }) {
  if (error === undefined) return isKilled ? "killed" : "done";
  const code = CODE.exec(error)?.[1];
  assert.ok(code && code !== "INTERNAL_ERROR", `The error has no code of its own: ${error}`);
  return code;
}

export function checkNoConnection(site) {
  return eventually(() => site.isLeftAlone(), "A connection stays open, at the client or at a server.");
}

export function checkRows(found, allowed, when) {
  const isAllowed = allowed.map(fingerprint).includes(fingerprint(found));
  assert.ok(isAllowed, `${when}, there are ${outline(found)}, and not ${allowed.map(outline).join(", or ")}.`);
}

/** Gives what `recover` says of each job. A server may need a moment to see that a connection has gone. */
export async function recoverAll(site) {
  let reports = [];
  await eventually(async () => {
    reports = [...reports.filter(isOver), ...(await recover(site.address, {}))];
    return reports.every(isOver);
  }, "A job is still running.");
  const strangers = (await site.tables()).filter((table) => table !== "t");
  assert.deepEqual(strangers, [], `Tables are left after recover said ${JSON.stringify(reports)}`);
  return reports.map((report) => report.outcome);
}

function isOver(report) {
  return report.outcome !== "running";
}

/** The table has what the write said that it has, and `recover` says truly what the write could not. */
export async function checkWrite(site, reply, { old, fresh, mayLeaveTables }) {
  const ending = endingOf(reply);
  const isKnown = ending !== "killed" && ending !== "WRITE_UNFINISHED";
  const promised = ending === "done" ? fresh : old;
  const when = `After "${reply.error ?? ending}"`;
  if (isKnown) checkRows(await site.rows(), [promised], when);
  else if (site.urls.length === 1) checkRows(await site.rows(), [old, fresh], when);

  const [outcome = "nothing"] = await recoverAll(site);
  assert.ok(outcome === "nothing" || mayLeaveTables, `${when}, there were working tables to recover.`);
  const reported = { finished: [fresh], removed: [old], nothing: [old, fresh] }[outcome] ?? [];
  const found = await site.rows();
  checkRows(found, reported, `${when}, and "${outcome}" from recover`);
  if (isKnown) checkRows(found, [promised], `${when}, and recover`);
}
