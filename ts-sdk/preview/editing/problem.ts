export type Field = "select" | "options" | "workerHost" | "parallelism" | "write" | "source";

export interface Span {
  start: number;
  end: number;
}

/** Something wrong with what was typed, and where to mark it. */
export class Problem extends Error {
  constructor(
    readonly field: Field,
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}
