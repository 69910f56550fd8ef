import { CharacterSet } from "./character-set";

export const UNBOUNDED = i32.MAX_VALUE;

export const enum Anchor {
  Start,
  End,
  WordBoundary,
  NoWordBoundary,
}

export abstract class PatternNode {}

export class Character extends PatternNode {
  constructor(readonly set: CharacterSet) {
    super();
  }
}

export class Assertion extends PatternNode {
  constructor(readonly anchor: Anchor) {
    super();
  }
}

export class Sequence extends PatternNode {
  readonly terms: PatternNode[] = [];
}

/** The earlier of its choices is preferred. */
export class Alternation extends PatternNode {
  readonly choices: PatternNode[] = [];
}

/** Group 0 is the whole match. */
export class Capture extends PatternNode {
  constructor(
    readonly group: i32,
    readonly body: PatternNode,
  ) {
    super();
  }
}

export class Repeat extends PatternNode {
  least: i32 = 0;
  most: i32 = UNBOUNDED;
  isLazy: bool = false;
  /** The body holds the groups from `firstGroup` up to, but not with, `endGroup`. */
  firstGroup: i32 = 0;
  endGroup: i32 = 0;

  constructor(
    readonly body: PatternNode,
    /** Where its quantifier is in the rule. */
    readonly index: i32,
  ) {
    super();
  }
}
