import { Batch } from "../codecs/batch";

/** The numbers are those that `scanAdvance` returns. */
export const enum Status {
  NeedsInput = 0,
  BatchReady = 1,
  Done = 2,
  Failed = 3,
  InputEnded = 4,
}

/** A source of batches. A scan is a tree of these, with a decoder for each partition at its leaves. */
export abstract class Stage {
  private isBatchOut: bool = false;
  private hasEnded: bool = false;

  constructor(public batch: Batch) {}

  /** Works until `batch` is ready, input is needed, or it ends. The batch is valid until the next call. */
  next(): Status {
    if (this.isBatchOut) this.batch.clear();
    let status = this.hasEnded ? Status.Done : this.fill();
    if (status == Status.Done) this.hasEnded = true;
    if (status == Status.Done && this.batch.rows > 0) status = Status.BatchReady;
    this.isBatchOut = status == Status.BatchReady;
    return status;
  }

  /** Adds rows to `batch`. It is not called again after `Done`. */
  protected abstract fill(): Status;
}

/** Steps through the rows of a stage. */
export class RowCursor {
  row: i32 = 0;
  private rows: i32 = 0;

  constructor(readonly stage: Stage) {}

  get batch(): Batch {
    return this.stage.batch;
  }

  /** `BatchReady` means that there is a row at `row`. */
  peek(): Status {
    if (this.row < this.rows) return Status.BatchReady;
    const status = this.stage.next();
    this.row = 0;
    this.rows = status == Status.BatchReady ? this.stage.batch.rows : 0;
    return status;
  }
}
