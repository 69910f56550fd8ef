import type { Answer, Question, Request } from "../../src/core/messages.js";
import type { Edit, SourceOptions } from "../../src/preview/edit.js";

/** What the editors hold. */
export interface Draft {
  select: string;
  options: string;
  workerHost: string;
  parallelism: string;
}

export interface Supplied {
  answer: Answer;
  /** Set if it is the answer to a question much like this one. It says what that means for the plan. */
  caveat?: string;
}

/** Stands for the database while the core plans. */
export interface Source {
  readonly title: string;
  readonly about: string;
  readonly options: SourceOptions;
  /** The name that follows FROM. */
  readonly from: string;
  readonly start: Draft;
  /** The tables that a write can be planned for, each with a remark. */
  readonly targets: [table: string, remark: string][];
  supply(question: Question, request: Request): Supplied | undefined;
  /** What to say when `supply` has nothing. */
  whyLacking(question: Question): string;
  /** Throws if the edit sets an option that this source keeps to itself. */
  check(edit: Edit): void;
  /** Gets the answers that the edit needs, if there is a database to ask. */
  ask?(edit: Edit, signal: AbortSignal): Promise<void>;
}
