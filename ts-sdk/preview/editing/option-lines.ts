import { optionKey } from "../../src/preview/edit.js";
import { Problem, type Span } from "./problem.js";

export interface OptionLine extends Span {
  name: string;
  value: string;
}

/** Options that have a control of their own. */
const ELSEWHERE = new Map([
  ["workerhost", "the worker-host rule"],
  ["mode", "the mode of the write"],
]);

/** One `name=value` a line. As in the core, an empty value leaves an option unset. */
export function parseOptionLines(text: string): OptionLine[] {
  const lines: OptionLine[] = [];
  for (const { 0: line, index: start } of text.matchAll(/\S.*/g)) {
    const span = { start, end: start + line.length };
    const [, name, value = ""] = /^([\w.-]+)\s*=(.*)$/.exec(line) ?? [];
    if (name === undefined) throw new Problem("options", "Write name=value, as in numPartitions=8.", span);
    const control = ELSEWHERE.get(optionKey(name));
    if (control) throw new Problem("options", `Set it below, as ${control}.`, span);
    if (lines.some((earlier) => optionKey(earlier.name) === optionKey(name))) {
      throw new Problem("options", `${name} is given twice. Give it once.`, span);
    }
    lines.push({ name, value: value.trim(), ...span });
  }
  return lines;
}
