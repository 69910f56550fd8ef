import { Core } from "../../../dist/core/core.js";

const OPENING = ["openScan", "openPass", "openLoad"];

/**
 * Gives all that `work` passed to any instance of the core, as trials. A trial is a `call`, and if that opens a scan or
 * a load, the `inputs` of each of its tasks in hexadecimal, and the calls that were made `during` it.
 */
export async function recordTrials(work) {
  const { call, advance, encode } = Core.prototype;
  const trials = [];
  const latestOpened = new WeakMap();
  const addInput = (core, task, bytes) => (latestOpened.get(core).inputs[task] ??= []).push(bytes.toString("hex"));

  Object.assign(Core.prototype, {
    call(op, members) {
      const trial = { call: JSON.parse(JSON.stringify({ op, ...members })) };
      if (OPENING.includes(op)) latestOpened.set(this, Object.assign(trial, { inputs: [[]], during: [] }));
      if (op === "nextPage") latestOpened.get(this).during.push(trial.call);
      else trials.push(trial);
      return call.call(this, op, members);
    },
    advance(bytes) {
      if (bytes?.length) addInput(this, this.task(), Buffer.from(bytes));
      return advance.call(this, bytes);
    },
    encode(batch) {
      if (batch) {
        const bytes = Buffer.alloc(batch.byteLength);
        batch.copyTo(bytes, 0);
        addInput(this, 0, bytes);
      }
      return encode.call(this, batch);
    },
  });
  try {
    await work();
  } finally {
    Object.assign(Core.prototype, { call, advance, encode });
  }
  return trials;
}
