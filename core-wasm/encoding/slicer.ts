/** Rows of an unknown size may be huge, and a host may copy them to measure them. */
const FIRST_ROWS = 8;
const MOST_GROWTH = 8;

/** Finds how many rows make a batch of the wanted size, for a host that cuts its batches out of larger ones. */
export class Slicer {
  private rows: i32 = FIRST_ROWS;
  private lastRows: i32 = FIRST_ROWS;

  constructor(
    private readonly wantedBytes: i32,
    private readonly columns: i32,
  ) {}

  /** A short rest goes with the rows before it. */
  rowsOf(left: i32): i32 {
    this.lastRows = this.rows;
    return left - this.rows < this.rows / 2 ? left : this.rows;
  }

  /** Learns from a batch's size. If it does not fit, `rowsOf` now gives fewer rows. A host may tell of a part first. */
  fits(rows: i32, length: i32): bool {
    const fitting = (<i64>rows * this.wantedBytes) / max(length, 1);
    // NULLs may take no room here, and yet they do in a chunk.
    const most = <i32>(
      min(min(fitting, MOST_GROWTH * <i64>this.lastRows), <i64>(this.wantedBytes / max(this.columns, 1)))
    );
    // A batch that starts within a byte would have its bits shifted one by one.
    this.rows = most >= 8 ? most & ~7 : max(most, 1);
    return rows <= 1 || length <= 2 * <i64>this.wantedBytes;
  }
}
