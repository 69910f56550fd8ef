import { ok } from "node:assert";
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { createContext, Script } from "node:vm";

import { Probe } from "./probe.js";
import { jsonText } from "./repeats.js";

const HANG_MILLISECONDS = 30_000;
/** No trial is larger than a few megabytes. */
const MOST_MEMORY_BYTES = 512 * 1024 * 1024;
/** Bytes that a parser would take for more of a number, and bytes that it would take for a huge length or an end. */
const POISONS = [Buffer.from("1"), Buffer.of(0xff, 0x80, 0)];
const DOCUMENTED_CODES = readFileSync(new URL("../../../docs/errors.md", import.meta.url), "utf8");

const NEXT_CALL = Buffer.from(
  JSON.stringify({ op: "plan", request: { host: { kind: "node" }, options: { url: "sqlite:a.db", table: "t" } } }),
);

// Only a script's timeout can stop a loop in WebAssembly. It costs a thread, so trials share one.
const context = createContext({});
const script = new Script("work()");

function unlessItHangs(work) {
  context.work = work;
  return script.runInContext(context, { timeout: HANG_MILLISECONDS });
}

function asBytes({ call, text, during = [], inputs }) {
  return {
    call: text === undefined ? Buffer.from(jsonText(call)) : Buffer.from(text, "hex"),
    during: during.map((other) => Buffer.from(jsonText(other))),
    inputs: inputs?.map((pieces) => (pieces ?? []).map((hex) => Buffer.from(hex, "hex"))),
  };
}

function codeOf(reply) {
  const { error } = JSON.parse(reply);
  if (!error) return undefined;
  ok(/^[A-Z_]+$/.test(error.code) && DOCUMENTED_CODES.includes(`\`${error.code}\``), "an error has no known code");
  ok(error.message.startsWith(`${error.code}: `), "an error's message lacks its code");
  return error.code;
}

/** With the core's innermost functions, by which faults are told apart. Only a debug build has their names. */
function faultOf(error) {
  const frames = error.stack.match(/(?<=at )\S+(?= \(wasm:)|(?<=at wasm:\S+)wasm-function\[\d+\]/g) ?? [];
  return [error.message, ...frames.slice(0, 6)].join(" < ");
}

/**
 * Runs each trial on two instances that differ only in the bytes around their inputs. If their results differ, one of
 * them has read such bytes. The instances live on from trial to trial, so that leaks add up.
 */
export class Judge {
  probes = POISONS.map((poison) => new Probe(poison));
  nextReply = this.probes[0].call(NEXT_CALL);

  /** Gives for each a `fault`; or the `output`, and as the `outcome` an error's code or "ok". */
  tryAll(trials) {
    const verdicts = [];
    const tryTheRest = () => {
      while (verdicts.length < trials.length) verdicts.push(this.check(asBytes(trials[verdicts.length])));
    };
    while (verdicts.length < trials.length) {
      try {
        unlessItHangs(tryTheRest);
      } catch (error) {
        this.probes = POISONS.map((poison) => new Probe(poison));
        verdicts.push({ fault: faultOf(error) });
      }
    }
    return verdicts;
  }

  try(trial) {
    return this.tryAll([trial])[0];
  }

  check(bytes) {
    const [first, second] = this.probes.map((probe) => probe.run(bytes));
    ok(isDeepStrictEqual(first, second), "the result depends on bytes outside the input");
    const outcome = first.replies.map(codeOf).find(Boolean) ?? "ok";
    ok(this.probes[0].memory.length <= MOST_MEMORY_BYTES, "memory has run away");
    ok(this.probes[0].call(NEXT_CALL) === this.nextReply, "the next call is answered wrongly");
    return { outcome, output: first.output };
  }
}
