import { CharacterSet } from "./character-set";

/** A slot's value while its group has not matched. */
export const UNSET = -1;

export const enum Action {
  /** Takes one character of `set`. */
  Consume,
  /** Goes on only where the anchor `first` holds. */
  Assert,
  /** Goes to `first`. */
  Jump,
  /** Goes to `first`, and with a lower priority to `second`. */
  Fork,
  /** Notes the position in the slot `first`. */
  Save,
  /** Unsets the slots from `first` up to, but not with, `second`. */
  Clear,
  /** Starts an iteration that must not be empty. */
  Enter,
  /** Goes on only if a character was taken since the latest `Enter`. */
  Leave,
  Match,
}

export class Step {
  set: CharacterSet | null = null;

  constructor(
    readonly action: Action,
    public first: i32,
    public second: i32,
  ) {}
}

/** Each group has two slots, for its start and its end. */
export function startSlot(group: i32): i32 {
  return 2 * group;
}

export function endSlot(group: i32): i32 {
  return 2 * group + 1;
}
