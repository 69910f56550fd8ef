import { RowOrder } from "./row-order";
import { RowCursor, Stage, Status } from "./stage";

/** Merges inputs that are each in order, holding one batch of each. */
export class MergeStage extends Stage {
  /** The inputs whose next row is not known yet. */
  private readonly waiting: RowCursor[];
  /** The others, with the smallest next row last. */
  private readonly ready: RowCursor[] = [];

  constructor(
    inputs: Stage[],
    private readonly order: RowOrder,
  ) {
    super(inputs[0].batch.withColumns(null));
    this.waiting = inputs.map<RowCursor>((input) => new RowCursor(input));
  }

  protected fill(): Status {
    while (this.waiting.length + this.ready.length > 0) {
      if (this.waiting.length > 0) {
        const status = this.waiting[this.waiting.length - 1].peek();
        if (status != Status.BatchReady && status != Status.Done) return status;
        const input = this.waiting.pop();
        if (status == Status.BatchReady) this.insert(input);
      } else {
        const smallest = this.ready.pop();
        this.waiting.push(smallest);
        if (this.batch.append(smallest.batch, smallest.row++, null)) return Status.BatchReady;
      }
    }
    return Status.Done;
  }

  private insert(input: RowCursor): void {
    const ready = this.ready;
    let place = ready.push(input) - 1;
    for (
      ;
      place > 0 && this.order.compare(ready[place - 1].batch, ready[place - 1].row, input.batch, input.row) < 0;
      place--
    ) {
      ready[place] = ready[place - 1];
    }
    ready[place] = input;
  }
}
