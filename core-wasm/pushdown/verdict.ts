import { Json } from "../json/json";

export const EXACT = "exact";
export const RECHECKED = "rechecked";
export const LOCAL = "local";
/** The database's result is the final one. */
export const COMPLETE = "complete";
/** Each partition does its part, and the host combines them. */
export const PARTIAL = "partial";

/** Who does one part of a request, and why. */
export class Verdict {
  constructor(
    readonly verdict: string,
    readonly reason: string,
  ) {}

  static local(reason: string): Verdict {
    return new Verdict(LOCAL, reason);
  }

  /** `key` is the member that holds the part's `text`. */
  toJson(key: string, text: string): Json {
    return Json.object().setText(key, text).setText("verdict", this.verdict).setText("reason", this.reason);
  }
}
