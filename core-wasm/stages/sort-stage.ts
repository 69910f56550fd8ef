import { noteGarbage } from "../boundary/garbage";
import { Batch } from "../codecs/batch";
import { LIMIT_EXCEEDED } from "../errors/codes";
import { fail } from "../errors/failure";
import { NO_LIMIT } from "../pushdown/ordering";
import { RowOrder } from "./row-order";
import { RowCursor, Stage, Status } from "./stage";

const MOST_HELD_BYTES = 256 * 1024 * 1024;
const MOST_HELD_ROWS = 32 * 1024 * 1024;
const FEWEST_ROWS_TO_TRIM: i64 = 4096;

/** A comparator cannot capture anything in AssemblyScript. */
let sortedBatch: Batch | null = null;
let sortedOrder: RowOrder | null = null;

function sortedRows(batch: Batch, order: RowOrder): Int32Array {
  noteGarbage();
  const rows = new Int32Array(batch.rows);
  for (let i = 0; i < rows.length; i++) rows[i] = i;
  sortedBatch = batch;
  sortedOrder = order;
  return rows.sort((left, right) => sortedOrder!.compare(sortedBatch!, left, sortedBatch!, right));
}

/** Sorts in memory, for an order that the database cannot give. With a limit it holds few rows. */
export class SortStage extends Stage {
  private readonly input: RowCursor;
  private held: Batch;
  private spare: Batch;
  private sorted: Int32Array | null = null;
  private given: i32 = 0;

  constructor(
    input: Stage,
    private readonly order: RowOrder,
    private readonly limit: i64,
  ) {
    super(input.batch.withColumns(null));
    this.input = new RowCursor(input);
    this.held = input.batch.withColumns(null, MOST_HELD_BYTES, MOST_HELD_ROWS);
    this.spare = input.batch.withColumns(null, MOST_HELD_BYTES, MOST_HELD_ROWS);
  }

  protected fill(): Status {
    if (!this.sorted) {
      const status = this.gather();
      if (status != Status.Done) return status;
      this.sorted = sortedRows(this.held, this.order);
    }
    const sorted = this.sorted!;
    while (this.given < sorted.length) {
      if (this.batch.append(this.held, sorted[this.given++], null)) return Status.BatchReady;
    }
    return Status.Done;
  }

  private gather(): Status {
    const input = this.input;
    let status = input.peek();
    for (; status == Status.BatchReady; status = input.peek()) {
      const isFull = this.held.append(input.batch, input.row++, null);
      const canTrim = this.limit != NO_LIMIT && this.held.rows > 2 * this.limit;
      if (canTrim && (isFull || this.held.rows > FEWEST_ROWS_TO_TRIM)) {
        this.trim();
      } else if (isFull) {
        fail(
          LIMIT_EXCEEDED,
          "this order must be sorted here, and the rows pass 256 MiB. Add a limit, or sort in a query.",
        );
        return Status.Failed;
      }
    }
    return status;
  }

  private trim(): void {
    const sorted = sortedRows(this.held, this.order);
    const kept = this.spare;
    for (let i = 0; i < this.limit; i++) kept.append(this.held, sorted[i], null);
    this.held.clear();
    this.spare = this.held;
    this.held = kept;
  }
}
