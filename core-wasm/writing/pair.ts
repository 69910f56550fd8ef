import { Layout } from "../encoding/layout";
import { quoted } from "../errors/wording";
import { DataField } from "./order";
import { Slot, Wanted } from "./slot";

/** What is settled about a column only when the data has been measured. */
export enum Pending {
  Nothing,
  /** The type of a new column. */
  Size,
  /** Whether `evolve` must widen it. */
  Width,
  /** Whether an overwrite can keep it. */
  Fit,
}

/** A column of the data, and the column of the table that it goes to. */
export class Pair {
  /** The column that the values are encoded for, which is wider than `slot` while something is pending. */
  loaded: Slot;
  pending: Pending = Pending.Nothing;
  /** What was asked of the dialect, for a new column. */
  wanted: Wanted | null = null;
  /** The column as it was, if it is widened. */
  former: Slot | null = null;
  isAdded: bool = false;
  isKey: bool = false;

  constructor(
    readonly field: DataField,
    public slot: Slot,
  ) {
    this.loaded = slot;
  }

  get layout(): Layout {
    return this.field.layout!;
  }

  get changesTable(): bool {
    return this.isAdded || this.former !== null;
  }
}

export function finalSlots(pairs: Pair[]): Slot[] {
  return pairs.map<Slot>((pair) => pair.slot);
}

export function loadedSlots(pairs: Pair[]): Slot[] {
  return pairs.map<Slot>((pair) => pair.loaded);
}

/** The pairs of a write, and every reason why they cannot work. */
export class Mapping {
  readonly pairs: Pair[] = [];
  readonly faults: string[] = [];
  /** Columns of the data that are not sent, as the server computes them. */
  readonly leftOut: string[] = [];
  /** Those that the loader does not send, as the table has no place for them. */
  readonly unmatched: string[] = [];
  /** Whether an overwrite is better served by a new table. */
  isUnlike: bool = false;

  fault(name: string, problem: string): void {
    this.faults.push(`${quoted(name)} ${problem}`);
  }
}
