import { type Edit, optionKey, type WriteTarget } from "../../src/preview/edit.js";
import { WriteError } from "../planning.js";
import type { Draft } from "../sources/source.js";
import { parseOptionLines } from "./option-lines.js";
import { Problem } from "./problem.js";
import { findName, parseSelect } from "./select.js";

const MOST_CORES = 10_000;

/** Throws a Problem if the text cannot be read. What it means is for the core to judge. */
export function editOf(draft: Draft, from: string, write?: WriteTarget): Edit {
  const given = parseOptionLines(draft.options).filter(({ name, value }) => value !== "" || name === "shard");
  const options = Object.fromEntries(given.map(({ name, value }) => [name, value]));
  if (draft.workerHost.trim() !== "") options.workerHost = draft.workerHost;
  const parallelism = Number(draft.parallelism);
  if (!Number.isInteger(parallelism) || parallelism < 1 || parallelism > MOST_CORES) {
    throw new Problem("parallelism", "Give a whole number from 1 to 10,000.");
  }
  return { ...parseSelect(draft.select, from), options, parallelism, write };
}

function inRule(message: string, rule: string): Problem {
  const position = Number(/ at position (\d+)/.exec(message)?.[1]);
  return new Problem(
    "workerHost",
    message,
    position ? { start: position - 1, end: position } : { start: 0, end: rule.length },
  );
}

/** Finds what one of the core's errors is about, by the option or the column that it names. */
export function problemOf(error: unknown, draft: Draft): Problem {
  if (error instanceof Problem) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (/^\w+: workerHost /.test(message)) return inRule(message, draft.workerHost);
  const words = message.match(/[\w.-]*\w/g)?.map(optionKey) ?? [];
  const line = parseOptionLines(draft.options).find(({ name }) => words.includes(optionKey(name)));
  if (line) return new Problem("options", message, line);
  if (error instanceof WriteError) return new Problem("write", message);
  const name = /"(.*?)"/.exec(message)?.[1];
  return new Problem("select", message, name === undefined ? undefined : findName(draft.select, name));
}
