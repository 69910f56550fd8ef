import { NO_LIMIT } from "../pushdown/ordering";
import { RowCursor, Stage, Status } from "./stage";

/** Reads its inputs one after another, skips `offset` rows, and stops after `limit` more. */
export class WindowStage extends Stage {
  private readonly inputs: RowCursor[];
  private current: i32 = 0;

  constructor(
    inputs: Stage[],
    private offset: i64,
    private limit: i64,
  ) {
    super(inputs[0].batch.withColumns(null));
    this.inputs = inputs.map<RowCursor>((input) => new RowCursor(input));
  }

  protected fill(): Status {
    while (this.limit != 0 && this.current < this.inputs.length) {
      const input = this.inputs[this.current];
      const status = input.peek();
      if (status == Status.Done) this.current++;
      else if (status != Status.BatchReady) return status;
      else if (this.take(input)) return Status.BatchReady;
    }
    return Status.Done;
  }

  private take(input: RowCursor): bool {
    const row = input.row++;
    if (this.offset > 0) {
      this.offset--;
      return false;
    }
    if (this.limit != NO_LIMIT) this.limit--;
    return this.batch.append(input.batch, row, null);
  }
}
