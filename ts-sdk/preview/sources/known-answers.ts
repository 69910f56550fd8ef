import type { Answer, Question, Request } from "../../src/core/messages.js";
import type { AnnotatedPlan } from "../annotated-plan.js";
import type { Caller } from "../core.js";
import { asksAboutKey, asksForEstimate, asksForOneKey, keyOf } from "./questions.js";
import type { Supplied } from "./source.js";

const OTHER_ESTIMATE = "The sizes are the database's estimates for another filter.";
const OTHER_KEYS = "The bounds come from keys that were sampled for another filter or number of partitions.";

/** The id of a question about pruning changes with the filter's spelling, and its statement does not. */
function wording({ id: _id, ...question }: Question): string {
  return JSON.stringify(question);
}

function idText({ id, endpoint }: Answer | Question): string {
  return `${id} ${endpoint}`;
}

/** What a question has in common with those whose answers would serve at the cost of balance alone. */
function likeness(question: Question): string | undefined {
  if (asksForEstimate(question)) return idText(question);
  return asksAboutKey(question) && !asksForOneKey(question) ? `${idText(question)} ${keyOf(question)}` : undefined;
}

/** An id alone does not say which filter or key an answer is about, so each is kept with the words of its question. */
export class KnownAnswers {
  private readonly byWording = new Map<string, Answer>();
  private readonly byLikeness = new Map<string, Answer>();

  constructor(private readonly core: Caller) {}

  /** Gives the plan, or undefined if the answers run out. */
  learnRead(request: Request, given: Answer[]): AnnotatedPlan | undefined {
    return this.learn<{ plan: AnnotatedPlan }>("plan", { ...request, annotate: true }, given)?.plan;
  }

  learnWrite(request: Request, given: Answer[]): void {
    this.learn("write", request, given);
  }

  /** Replays the operation to find the questions. */
  private learn<Reply>(op: string, request: Request, given: Answer[]): Reply | undefined {
    const byId = new Map(given.map((answer) => [idText(answer), answer]));
    for (const answers: Answer[] = []; ;) {
      const reply = this.core.call<Reply & { questions?: Question[] }>(op, { request, answers });
      if (!reply.questions) return reply;
      for (const question of reply.questions) {
        const answer = byId.get(idText(question));
        if (!answer) return undefined;
        answers.push(answer);
        this.keep(question, answer);
      }
    }
  }

  supply(question: Question): Supplied | undefined {
    const exact = this.byWording.get(wording(question));
    if (exact) return { answer: { ...exact, id: question.id } };
    const near = this.byLikeness.get(likeness(question) ?? "");
    return near && { answer: near, caveat: asksForEstimate(question) ? OTHER_ESTIMATE : OTHER_KEYS };
  }

  private keep(question: Question, answer: Answer): void {
    this.byWording.set(wording(question), answer);
    const like = likeness(question);
    if (like !== undefined) this.byLikeness.set(like, answer);
  }
}
