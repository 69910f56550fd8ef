import { Batch } from "./batch";
import { ColumnBuilder } from "./column-builder";

// A block of rows is decoded one column at a time. Each loop is then small enough for the JVM to
// compile well, keeps its column in registers, and has no step that waits for the one before.

/** A row's cursor is two 32-bit words: the position of its next field, and its end. */
export const CURSOR_BYTES = 8;
/** So many rows stay in the processor's cache while each column passes over them. */
const BLOCK_ROWS = 128;
export const CURSORS = <i32>memory.data(BLOCK_ROWS * CURSOR_BYTES);
export const CURSORS_END = CURSORS + BLOCK_ROWS * CURSOR_BYTES;

/** Reads one field from each cursor in `cursor` up to `last`. Returns false for malformed data. */
export type ColumnReader = (builder: ColumnBuilder, index: i32, cursor: i32, last: i32) => bool;

function areAllAtEnd(last: i32): bool {
  for (let cursor = CURSORS; cursor < last; cursor += CURSOR_BYTES) {
    if (load<i32>(cursor) != load<i32>(cursor, 4)) return false;
  }
  return true;
}

export function rowsUpTo(last: i32): i32 {
  return (last - CURSORS) / CURSOR_BYTES;
}

/** Writes the rows of the cursors up to `last` after the batch's own. False unless they fit its columns. */
export function readBlock(batch: Batch, readers: ColumnReader[], last: i32): bool {
  const columns = batch.columns;
  batch.reserve(rowsUpTo(last));
  for (let i = 0; i < columns.length; i++) {
    if (!readers[i](columns[i], batch.rows, CURSORS, last)) return false;
  }
  // With no column wanted, the one field is only there because a SELECT needs it.
  return columns.length == 0 || areAllAtEnd(last);
}
