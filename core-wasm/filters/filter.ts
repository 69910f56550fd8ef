import { Pattern } from "./pattern";
import { Value } from "./value";

// A filter here has no NOT above its leaves. A row then passes if the tree is true, and "unknown"
// needs no third value: a leaf is simply not true for NULL.

export enum FilterKind {
  And,
  Or,
  /** Null, or with `negated` not null. */
  Null,
  /** Among `values`, or with `negated` neither among them nor null. */
  In,
  /** Against the one of `values`. */
  Compare,
  CompareColumns,
  Match,
  /** Something that only Spark can evaluate. */
  Opaque,
}

/** The outcomes of a comparison that count as true, as bits. */
export const enum Outcome {
  Less = 1,
  Equal = 2,
  Greater = 4,
  Any = 7,
}

// By their outcomes.
export const OPERATORS = ["", "<", "=", "<=", ">", "<>", ">="];

export function outcomeOf(order: i32): i32 {
  return order < 0 ? Outcome.Less : order == 0 ? Outcome.Equal : Outcome.Greater;
}

export class Filter {
  readonly children: Filter[] = [];
  /** Indexes into the columns that the filter was bound to. */
  column: i32 = -1;
  otherColumn: i32 = -1;
  negated: bool = false;
  outcomes: i32 = 0;
  /** Ascending. */
  values: Value[] = [];
  pattern: Pattern | null = null;

  constructor(readonly kind: FilterKind) {}

  /** An empty AND is true, and an empty OR is false. */
  static constant(value: bool): Filter {
    return new Filter(value ? FilterKind.And : FilterKind.Or);
  }

  static leaf(kind: FilterKind, column: i32, negated: bool): Filter {
    const filter = new Filter(kind);
    filter.column = column;
    filter.negated = negated;
    return filter;
  }

  static isNull(column: i32): Filter {
    return Filter.leaf(FilterKind.Null, column, false);
  }

  static isNotNull(column: i32): Filter {
    return Filter.leaf(FilterKind.Null, column, true);
  }

  static both(left: Filter, right: Filter): Filter {
    return new Filter(FilterKind.And).add(left).add(right);
  }

  static either(left: Filter, right: Filter): Filter {
    return new Filter(FilterKind.Or).add(left).add(right);
  }

  /** Takes over the children of a child of its own kind, so that long chains stay flat. */
  add(child: Filter): Filter {
    if (child.kind != this.kind) this.children.push(child);
    else for (let i = 0; i < child.children.length; i++) this.children.push(child.children[i]);
    return this;
  }
}
