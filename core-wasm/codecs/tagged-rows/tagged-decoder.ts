import { failed } from "../../errors/failure";
import { Status } from "../../stages/stage";
import { Batch } from "../batch";
import { ColumnReader, CURSOR_BYTES, CURSORS, CURSORS_END, readBlock, rowsUpTo } from "../block";
import { checkRowLength, Decoder, failMalformed } from "../decoder";
import { columnReader } from "./column-readers";

const END_OF_ROWS = -1;
/** A number's 9 bytes can become the 26 of its text. */
const MOST_GROWTH = 3;

/** Makes a cursor for each whole row, while there is room. Returns their end. */
function findRows(position: i32, end: i32, room: i32, fixedRowBytes: i32): i32 {
  let cursor = CURSORS;
  for (; cursor < CURSORS_END && room > 0; cursor += CURSOR_BYTES) {
    const length = load<i32>(position);
    if (length < 0 || length > end - position - 4) break;
    store<i32>(cursor, position + 4);
    position += 4 + length;
    store<i32>(cursor, position, 4);
    room -= length * MOST_GROWTH + fixedRowBytes;
  }
  return cursor;
}

export class TaggedRowsDecoder extends Decoder {
  private readonly readers: ColumnReader[] = [];

  constructor(batch: Batch) {
    super(batch);
    for (let i = 0; i < batch.columns.length; i++) this.readers.push(columnReader(batch.columns[i]));
  }

  decode(): Status {
    const batch = this.batch;
    while (this.end - this.position >= 4) {
      const start = this.position;
      if (load<i32>(start) == END_OF_ROWS) return Status.Done;
      if (!checkRowLength(load<i32>(start))) return Status.Failed;
      const last = findRows(start, this.end, batch.room, batch.fixedRowBytes);
      if (last == CURSORS) break;
      this.position = load<i32>(last - 4);
      if (!readBlock(batch, this.readers, last)) failMalformed("a row does not fit its columns");
      if (failed()) return Status.Failed;
      if (batch.keep(rowsUpTo(last), (this.position - start) * MOST_GROWTH)) return Status.BatchReady;
    }
    return Status.NeedsInput;
  }
}
