import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";

import { expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { ROOT } from "../../scripts/commands.js";
import { seeded } from "../node/support/random.js";
import { uncompress } from "../servers/kinetica/snappy.js";
import { Judge } from "./support/judge.js";
import { mutateHex } from "./support/mutate-bytes.js";
import { gatherSeeds } from "./support/seeds.js";
import { COUNT, SEED } from "./support/settings.js";
import { shrink } from "./support/shrink.js";
import { targetsFor } from "./support/targets.js";

const FOUND_FOLDER = join(ROOT, ".cache", "fuzz");
const TRIALS_AT_ONCE = 25;
/** The judge has its own deadline. */
const NO_TIMEOUT = { timeout: 0 };

const seeds = await gatherSeeds();
const optionSpecs = (await newCore()).call("options").groups.flatMap((group) => group.options);
const judge = new Judge();

/** Seeds hold the servers' ports and the jobs' random names, so a fault is kept as its whole trial. */
function save(name, fault, trial) {
  // Each step of shrinking these would take seconds.
  const isSlow = /timed out|memory has|unreachable.*(alloc|grow)/i.test(fault);
  const smallest = isSlow ? trial : shrink(trial, (smaller) => judge.try(smaller).fault === fault);
  const path = join(FOUND_FOLDER, `${name.replace(/\W+/g, "-")}.json`);
  mkdirSync(FOUND_FOLDER, { recursive: true });
  writeFileSync(path, JSON.stringify({ name: fault, ...smallest }));
  return `${fault}: ${path}`;
}

test.each(targetsFor(seeds, optionSpecs))("$name", NO_TIMEOUT, async ({ name, seeds, mutate }) => {
  const random = seeded(SEED);
  const faults = new Map();
  let accepted = 0;
  for (let done = 0; done < COUNT; done += TRIALS_AT_ONCE) {
    const trials = Array.from({ length: TRIALS_AT_ONCE }, () => mutate(random, random.pick(seeds)));
    for (const [place, { fault, outcome }] of judge.tryAll(trials).entries()) {
      if (fault && !faults.has(fault)) faults.set(fault, save(`${name} ${SEED} ${done + place}`, fault, trials[place]));
      if (outcome === "ok") accepted++;
    }
    // Vitest's worker must be able to answer its parent.
    await setImmediate();
  }
  expect([...faults.values()]).toEqual([]);
  // A target whose trials all fail at the first check would test little.
  if (!name.endsWith("explainFailure"))
    expect(accepted, "trials that got past every check of their input").toBeGreaterThan(0);
});

test("Snappy gives back what it was given", NO_TIMEOUT, () => {
  const random = seeded(SEED);
  const { call, inputs } = seeds.find((seed) => seed.call.script?.insert?.snappy && seed.inputs[0].length > 0);
  const plainCall = { ...call, script: { ...call.script, insert: { ...call.script.insert, snappy: false } } };
  let compared = 0;
  for (let round = 0; round < COUNT / 10; round++) {
    const batches = [inputs[0].map((hex) => mutateHex(random, hex))];
    const [compressed, plain] = judge.tryAll([call, plainCall].map((opening) => ({ call: opening, inputs: batches })));
    expect(compressed.fault ?? plain.fault).toBeUndefined();
    expect(Buffer.concat(compressed.output.map(uncompress)).equals(Buffer.concat(plain.output))).toBe(true);
    compared += plain.output.length;
  }
  expect(compared).toBeGreaterThan(0);
});
