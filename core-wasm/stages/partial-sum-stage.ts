import { ColumnBuilder } from "../codecs/column-builder";
import { Unscaled } from "../values/decimal";
import { highWord, lowWord } from "./cells";
import { RowCursor, Stage, Status } from "./stage";

const rest = new Unscaled();

/**
 * Spark casts a partition's sum of a decimal back to the column's own precision before it adds the
 * partitions up. So a larger sum is handed over in pieces that fit, in rows whose other aggregates
 * are NULL. There are never more pieces than there were rows to sum.
 */
export class PartialSumStage extends Stage {
  private readonly input: RowCursor;
  /** For each column, the first magnitude that does not fit. Null if it is no such sum. */
  private readonly limits: (Unscaled | null)[] = [];
  private isFirstPiece: bool = true;

  constructor(
    input: Stage,
    private readonly groups: i32,
    digits: i32[],
  ) {
    super(input.batch.withColumns(null));
    this.input = new RowCursor(input);
    for (let i = 0; i < digits.length; i++) this.limits.push(digits[i] > 0 ? Unscaled.limit(digits[i]) : null);
  }

  protected fill(): Status {
    let status = this.input.peek();
    while (status == Status.BatchReady && !this.addPiece()) status = this.input.peek();
    return status;
  }

  /** Returns whether the batch is full. */
  private addPiece(): bool {
    const input = this.input;
    const batch = this.batch;
    let hasMore = false;
    let bytes = 0;
    batch.reserve(1);
    for (let i = 0; i < batch.columns.length; i++) {
      const source = input.batch.columns[i];
      const target = batch.columns[i];
      const limit = this.limits[i];
      if (limit && !source.isNull(input.row)) hasMore = this.takePiece(source, target, limit) || hasMore;
      else if (this.isFirstPiece || i < this.groups) bytes += target.putCopy(batch.rows, source, input.row);
      else target.putNull(batch.rows);
    }
    this.isFirstPiece = !hasMore;
    if (!hasMore) input.row++;
    return batch.keep(1, bytes);
  }

  /** Moves as much of the sum as fits. Returns whether any is left. */
  private takePiece(source: ColumnBuilder, target: ColumnBuilder, limit: Unscaled): bool {
    const row = this.input.row;
    const low = lowWord(source, row);
    const high = highWord(source, row);
    if (!rest.setSigned(low, high).isBelow(limit)) {
      // The largest magnitude that fits, with the sum's sign.
      rest.low = limit.low - 1;
      rest.high = limit.high - (limit.low == 0 ? 1 : 0);
    }
    target.putWide(this.batch.rows, rest.signedLow, rest.signedHigh);
    const borrow = <u64>low < <u64>rest.signedLow ? 1 : 0;
    source.putWide(row, low - rest.signedLow, high - rest.signedHigh - borrow);
    return low != rest.signedLow || high != rest.signedHigh;
  }
}
