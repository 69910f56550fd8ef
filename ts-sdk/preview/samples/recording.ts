import type { Answer, Question, Request } from "../../src/core/messages.js";
import { asksAboutKey, asksForOneKey, asksForPruning, keyOf } from "../sources/questions.js";
import type { Shape } from "./catalog.js";

/** A line of a file in `recorded`. An `id` stands for one answer only together with its `topic`. */
export interface Recorded extends Answer {
  shape: Shape;
  topic: string;
}

/** The answers to a series of questions for single keys are the rows of one line, each with its `place`. */
function recordedId(question: Question): string {
  if (asksForPruning(question)) return "pruning";
  return asksForOneKey(question) ? question.id.replace(/\d+$/, "") : question.id;
}

function topicOf(question: Question, request: Request): string {
  if (request.write) return String(request.options.table);
  return asksAboutKey(question) ? keyOf(question) : "";
}

export function labelOf(question: Question, request: Request): Pick<Recorded, "id" | "endpoint" | "topic"> {
  return { id: recordedId(question), endpoint: question.endpoint, topic: topicOf(question, request) };
}

export function labelText({ id, endpoint, topic }: Pick<Recorded, "id" | "endpoint" | "topic">): string {
  return `${id} ${endpoint} ${topic}`;
}

/** How many keys come before the one that is asked for. */
export function placeAskedFor({ sql = "" }: Question): number {
  return Number(/ OFFSET (\d+) ROWS FETCH FIRST 1 ROWS ONLY$/.exec(sql)?.[1]);
}
