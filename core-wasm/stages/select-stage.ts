import { Batch } from "../codecs/batch";
import { ColumnBuilder } from "../codecs/column-builder";
import { Filter, FilterKind, outcomeOf } from "../filters/filter";
import { Value } from "../filters/value";
import { compareCells, compareToValue } from "./cells";
import { RowCursor, Stage, Status } from "./stage";

function isAmong(column: ColumnBuilder, row: i32, values: Value[]): bool {
  for (let low = 0, high = values.length; low < high;) {
    const middle = (low + high) >> 1;
    const order = compareToValue(column, row, values[middle]);
    if (order == 0) return true;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return false;
}

function passes(filter: Filter, batch: Batch, row: i32): bool {
  const kind = filter.kind;
  if (kind == FilterKind.And || kind == FilterKind.Or) {
    const decisive = kind == FilterKind.Or;
    for (let i = 0; i < filter.children.length; i++) {
      if (passes(filter.children[i], batch, row) == decisive) return decisive;
    }
    return !decisive;
  }
  const column = batch.columns[filter.column];
  if (kind == FilterKind.Null) return column.isNull(row) != filter.negated;
  if (column.isNull(row)) return false;
  if (kind == FilterKind.In) return isAmong(column, row, filter.values) != filter.negated;
  if (kind == FilterKind.Match)
    return filter.pattern!.matches(column.start(row), column.start(row + 1)) != filter.negated;
  if (kind == FilterKind.Compare)
    return (outcomeOf(compareToValue(column, row, filter.values[0])) & filter.outcomes) != 0;
  const other = batch.columns[filter.otherColumn];
  return !other.isNull(row) && (outcomeOf(compareCells(column, row, other, row)) & filter.outcomes) != 0;
}

/** Keeps the rows that pass a filter, and of them the columns at `kept`. */
export class SelectStage extends Stage {
  private readonly input: RowCursor;

  constructor(
    input: Stage,
    private readonly filter: Filter,
    private readonly kept: i32[],
  ) {
    super(input.batch.withColumns(kept));
    this.input = new RowCursor(input);
  }

  protected fill(): Status {
    const input = this.input;
    let status = input.peek();
    for (; status == Status.BatchReady; status = input.peek()) {
      const row = input.row++;
      if (passes(this.filter, input.batch, row) && this.batch.append(input.batch, row, this.kept)) break;
    }
    return status;
  }
}
