import type { Question } from "../../src/core/messages.js";
import { ShardwiseError } from "../../src/errors.js";
import type { SavedPlan } from "../../src/preview/messages.js";
import type { AnnotatedPlan } from "../annotated-plan.js";
import type { Caller } from "../core.js";
import { draftOf } from "../editing/draft-of.js";
import { KnownAnswers } from "./known-answers.js";
import { namesSource, refuseOtherSource } from "./own-options.js";
import { asksAboutKey, asksForPruning, bareId } from "./questions.js";
import type { Source } from "./source.js";

const FORMAT = "shardwise-plan";
const VERSION = 1;
const MAKE_ONE = "Make one with shardwise plan URL SOURCE --save FILE.";

function parsed(text: string): Partial<SavedPlan> & { format?: unknown; version?: unknown } {
  try {
    return (JSON.parse(text) as object | null) ?? {};
  } catch {
    return {};
  }
}

function readSavedPlan(name: string, text: string): SavedPlan {
  const { format, version, request, answers } = parsed(text);
  if (format !== FORMAT) throw new ShardwiseError("FILE_INVALID", `${name} is not a saved plan. ${MAKE_ONE}`);
  if (typeof version === "number" && version > VERSION) {
    const problem = `${name} is of version ${version}, which is newer than this page's ${VERSION}`;
    throw new ShardwiseError("FILE_INVALID", `${problem}. Open it in a newer Shardwise.`);
  }
  const hasAnswers = Array.isArray(answers) && answers.every((answer) => typeof answer?.id === "string");
  if (version !== VERSION || !request?.options || !hasAnswers) {
    throw new ShardwiseError("FILE_INVALID", `${name} is a saved plan, but damaged. ${MAKE_ONE}`);
  }
  return { request, answers };
}

function subjectOf(question: Question): string {
  if (asksForPruning(question)) return "which shards this filter leaves";
  return asksAboutKey(question) ? "where to cut this key" : `the core's question "${bareId(question)}"`;
}

/** The core's error is about a request that the user never typed, so it must say which file held it. */
function replay(known: KnownAnswers, name: string, { request, answers }: SavedPlan): AnnotatedPlan | undefined {
  try {
    return known.learnRead(request, answers);
  } catch (error) {
    if (!(error instanceof ShardwiseError)) throw error;
    throw new ShardwiseError("FILE_INVALID", `${name} cannot be planned again. ${MAKE_ONE} (${error.message})`);
  }
}

export function savedSource(core: Caller, name: string, text: string): Source {
  const saved = readSavedPlan(name, text);
  const known = new KnownAnswers(core);
  const plan = replay(known, name, saved);
  if (!plan) throw new ShardwiseError("FILE_INVALID", `${name} lacks answers that its plan needs. ${MAKE_ONE}`);
  return {
    ...draftOf(saved.request, plan, namesSource),
    title: name,
    about: "A saved plan: the request, and what its database answered then.",
    targets: [],
    supply: (question) => known.supply(question),
    whyLacking: (question) =>
      `This change needs an answer that ${name} does not hold: ${subjectOf(question)}. ` +
      "Save the plan again with the change, or run shardwise preview URL SOURCE.",
    check: (edit) => refuseOtherSource(edit.options),
  };
}
