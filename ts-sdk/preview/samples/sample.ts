import type { Answer, Question, Request } from "../../src/core/messages.js";
import type { Filter } from "../editing/filter-tree.js";
import { refuseOtherSource } from "../sources/own-options.js";
import { asksAboutKey, asksForEstimate, asksForOneKey, asksForPruning, bareId } from "../sources/questions.js";
import type { Source, Supplied } from "../sources/source.js";
import { type Database, EXISTING_TABLE, NEW_TABLE, sampleOptions, type Shape, SHAPES, TABLE } from "./catalog.js";
import { pruned } from "./pruning.js";
import { labelOf, labelText, placeAskedFor, type Recorded } from "./recording.js";
import { aboutSample, startOfSample } from "./stories.js";

const RECORDINGS = import.meta.glob<string>("./recorded/*.jsonl", { query: "?raw", import: "default", eager: true });
const UNFILTERED = "A sample has no database to estimate a filter, so the sizes are those before it.";
const FEW_KEYS = "A sample holds a limited set of each column's keys, from which the bounds are taken.";

function recordedAnswers(database: Database, shape: Shape): Map<string, Recorded> {
  const lines = (RECORDINGS[`./recorded/${database}.jsonl`] ?? "").trim().split("\n");
  const recorded = lines.map((line) => JSON.parse(line) as Recorded).filter((line) => line.shape === shape);
  return new Map(recorded.map((line) => [labelText(line), line]));
}

function nearestKey(recorded: Answer, question: Question): Answer {
  const distance = (place: unknown): number => Math.abs(Number(place) - placeAskedFor(question));
  const rows = recorded.rows?.toSorted((left, right) => distance(left.place) - distance(right.place));
  return { ...recorded, rows: rows?.slice(0, 1) };
}

function fitted(answer: Answer, question: Question, request: Request): Supplied {
  const filters = (request.filters ?? []) as Filter[];
  if (asksForPruning(question)) return { answer: pruned(answer, question, filters) };
  if (asksForOneKey(question)) return { answer: nearestKey(answer, question), caveat: FEW_KEYS };
  if (asksAboutKey(question)) return { answer, caveat: bareId(question) === "keys" ? FEW_KEYS : undefined };
  return { answer, caveat: asksForEstimate(question) && filters.length > 0 ? UNFILTERED : undefined };
}

export function sampleSource(database: Database, shape: Shape): Source {
  const recorded = recordedAnswers(database, shape);
  return {
    title: SHAPES[shape],
    about: aboutSample(database, shape),
    options: sampleOptions(database, shape),
    from: TABLE,
    start: startOfSample(database, shape),
    targets: [
      [NEW_TABLE, "new"],
      [EXISTING_TABLE, "exists"],
    ],
    supply(question, request) {
      const line = recorded.get(labelText(labelOf(question, request)));
      if (!line || (!request.write && request.options.table !== TABLE)) return undefined;
      const { endpoint, rows, columns, error } = line;
      return fitted({ id: question.id, endpoint, rows, columns, error }, question, request);
    },
    whyLacking: (question) =>
      `This sample has no answer to the core's question "${bareId(question)}". ` +
      "For a database of your own, run shardwise preview URL SOURCE.",
    check: (edit) => refuseOtherSource(edit.options),
  };
}
