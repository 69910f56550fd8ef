import type { Request } from "../../src/core/messages.js";
import { optionKey } from "../../src/preview/edit.js";
import { isEditable } from "../../src/preview/editable.js";
import type { AnnotatedPlan } from "../annotated-plan.js";
import type { Source } from "../sources/source.js";
import { selectText } from "./select-text.js";
import { isName } from "./select.js";

/** What the core has put in the place of a secret. */
export const HIDDEN = "***";

/** Divides a saved request into what the editors start with, and the options that stay as they are. */
export function draftOf(
  request: Request,
  plan: AnnotatedPlan,
  isFixed: (option: string) => boolean,
): Pick<Source, "options" | "from" | "start"> {
  const from = isName(plan.source, { mayHaveSchema: true }) ? plan.source : "source";
  const start = {
    select: selectText(request, plan.sortKeys, from),
    workerHost: "",
    parallelism: String(request.host.parallelism ?? 1),
  };
  const options: Record<string, unknown> = {};
  const lines: string[] = [];
  for (const [name, value] of Object.entries(request.options)) {
    if (value === null || optionKey(name) === "mode") continue;
    const text = typeof value === "string" ? value : JSON.stringify(value);
    // On one line, a comment in SQL would swallow the rest.
    const needsItsLines = text.includes("\n") && !isEditable(name);
    if (optionKey(name) === "workerhost") start.workerHost = text;
    else if (isFixed(name) || text === HIDDEN || needsItsLines) options[name] = value;
    else lines.push(`${name}=${text.replaceAll(/\s*\n\s*/g, " ")}`);
  }
  return { options, from, start: { ...start, options: lines.join("\n") } };
}
