import { ColumnBuilder } from "../column-builder";
import { readInt32 } from "./big-endian";
import { readField } from "./fields";

// An array is its count of dimensions, flags and element type; a length and a first index for each
// dimension; and then its elements as fields.

const ARRAY_HEADER_BYTES = 12;
const DIMENSION_BYTES = 8;

function depthOf(builder: ColumnBuilder): i32 {
  const child = builder.child;
  return child ? 1 + depthOf(child) : 0;
}

/** Returns the position after the list, or -1. `dimension` points at this level's length. */
function putList(builder: ColumnBuilder, index: i32, dimension: i32, position: i32, end: i32): i32 {
  const count = readInt32(dimension);
  if (count <= 0 || count > (end - position) >> 2) return -1;
  if (readInt32(dimension + 4) != 1) builder.report.note("has arrays that do not start at index 1, which is not kept");
  const child = builder.child!;
  const first = builder.putList(index, count);
  for (let i = first; i < first + count && position >= 0; i++) {
    if (child.child) position = putList(child, i, dimension + DIMENSION_BYTES, position, end);
    else position = readField(child, i, position, end);
  }
  return position;
}

function putArray(builder: ColumnBuilder, index: i32, start: i32, length: i32): bool {
  if (length < ARRAY_HEADER_BYTES) return false;
  const dimensions = readInt32(start);
  const depth = depthOf(builder);
  if (dimensions == 0) builder.putList(index, 0);
  else if (dimensions != depth) builder.reject(index, "an array with another number of dimensions");
  if (dimensions != depth) return true;
  const elements = start + ARRAY_HEADER_BYTES + dimensions * DIMENSION_BYTES;
  const end = start + length;
  return elements <= end && putList(builder, index, start + ARRAY_HEADER_BYTES, elements, end) == end;
}

/** Like `readField`, for a column of lists. */
export function readArrayField(builder: ColumnBuilder, index: i32, position: i32, end: i32): i32 {
  const length = readInt32(position);
  const start = position + 4;
  if (length < 0) return readField(builder, index, position, end);
  return length <= end - start && putArray(builder, index, start, length) ? start + length : -1;
}
