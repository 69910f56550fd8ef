// The JSON between the page and `shardwise preview`.

import type { Answer, Request } from "../core/messages.js";

export interface SavedPlan {
  request: Request;
  answers: Answer[];
}

/** The reply to GET `source`, or null if the command was given none. It holds no secret. */
export interface LiveSource extends SavedPlan {
  /** The one table that a write may be planned for. */
  target: string;
}

/** The reply to POST `answers`, whose body is an edit: what the page needs to plan its write, or else its read. */
export interface LiveAnswers {
  answers: Answer[];
}
