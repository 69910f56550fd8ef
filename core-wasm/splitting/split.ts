import { Column } from "../types/column";

/** The rows of one partition. */
export class Slice {
  /** A condition on the stored table, or "". */
  restriction: string = "";
  /** A condition on the relation's own columns, or "". */
  condition: string = "";

  /** `share` is the expected fraction of the endpoint's rows. */
  constructor(readonly share: f64) {}
}

/** How one endpoint's rows are divided. Each row is in exactly one slice. */
export class Split {
  readonly slices: Slice[] = [];
  /** The relation's column whose ranges the slices are, if any. */
  key: Column | null = null;

  constructor(
    readonly method: string,
    readonly reason: string,
  ) {}

  static whole(reason: string): Split {
    const split = new Split("none", reason);
    split.slices.push(new Slice(1));
    return split;
  }
}

/** Ascending SQL literals between ranges, and the share of the rows in each of the ranges. */
export class Bounds {
  readonly literals: string[] = [];
  readonly shares: f64[] = [];

  /** Assumes that the ranges are equally full. */
  static even(literals: string[]): Bounds {
    const bounds = new Bounds();
    for (let i = 0; i < literals.length; i++) {
      if (i == 0 || literals[i] != literals[i - 1]) bounds.literals.push(literals[i]);
    }
    for (let i = 0; i <= bounds.literals.length; i++) bounds.shares.push(1.0 / (bounds.literals.length + 1));
    return bounds;
  }

  /**
   * The outer ranges are open and NULL goes with the first, so wrong bounds cost balance and never
   * a row. `onStorage` says whether `key` belongs to the stored table or to the relation.
   */
  toSplit(key: string, nullable: bool, onStorage: bool, method: string, reason: string): Split {
    const literals = this.literals;
    if (literals.length == 0) return Split.whole("there are too few different keys to divide");
    const split = new Split(method, reason);
    for (let i = 0; i <= literals.length; i++) {
      const parts: string[] = [];
      if (i > 0) parts.push(`${key} >= ${literals[i - 1]}`);
      if (i < literals.length) parts.push(`${key} < ${literals[i]}`);
      const range = i == 0 && nullable ? `(${parts[0]} OR ${key} IS NULL)` : parts.join(" AND ");
      const slice = new Slice(this.shares[i]);
      if (onStorage) slice.restriction = range;
      else slice.condition = range;
      split.slices.push(slice);
    }
    return split;
  }
}
