import { Layout } from "../encoding/layout";
import { Shape } from "../encoding/shape";
import { TypeId } from "../types/data-type";
import { Fit } from "./fit";
import { Pair, Pending } from "./pair";

// The rules of the Spark loader for a table that exists, which are those of Kinetica's.

/** A date goes into a 64-bit integer as its milliseconds since 1970. */
export function becomesMilliseconds(layout: Layout, shape: Shape): bool {
  return layout.type.id == TypeId.Date && layout.depth == 0 && !shape.isList && shape.id == TypeId.Int64;
}

/** Kinetica's timestamp is such an integer, and its connector took one for it on any write. */
export function isMilliseconds(layout: Layout, shape: Shape): bool {
  return layout.type.id == TypeId.Int64 && layout.depth == 0 && !shape.isList && shape.type.isTimestamp;
}

/** Whether some values of the data's type would not survive, with no wider column to come. */
export function isNarrowing(pair: Pair, fit: Fit): bool {
  const isWidened = pair.former !== null || pair.pending == Pending.Width;
  return fit == Fit.Loose || (fit == Fit.Narrow && !isWidened);
}
