import { ok } from "node:assert";

const ARRAY_BYTES = 24;
const MARK_COLUMNS = 2;

const lengthOf = (list) => (Array.isArray(list) ? list.length : 0);

/** How many columns the batches of that call have. */
export function columnCount({ op, columns, tasks, combiner }) {
  if (op === "openPass") return lengthOf(columns) + MARK_COLUMNS;
  return lengthOf(tasks?.[0]?.reader?.kept) - lengthOf(combiner?.keys);
}

function bytesAt(memory, start, length) {
  ok(start >= 0 && length >= 0 && start + length <= memory.length, "a buffer lies outside the memory");
  return Buffer.from(memory.subarray(start, start + length));
}

/** The bits after the last one mean nothing. */
function bitsAt(memory, start, count) {
  const bytes = bytesAt(memory, start, (count + 7) >> 3);
  if (count % 8 !== 0) bytes[bytes.length - 1] &= (1 << (count % 8)) - 1;
  return bytes;
}

function lastOffset(offsets) {
  let last = 0;
  for (let at = 0; at < offsets.length; at += 4) {
    ok(offsets.readInt32LE(at) >= last, "offsets descend");
    last = offsets.readInt32LE(at);
  }
  return last;
}

/** Checks that a batch is valid Arrow, and gives the bytes of it that have a meaning. */
export function batchContent(memory, description, columns) {
  const rows = memory.readInt32LE(description);
  const parts = [bytesAt(memory, description, 4)];
  let expectedLength = rows;
  for (let entry = description + 4, left = columns; left > 0; entry += ARRAY_BYTES) {
    const [length, nulls, validity, offsets, data, dataLength] = new Int32Array(memory.buffer, entry, 6);
    ok(length === expectedLength && nulls >= 0 && nulls <= length, "an array has the wrong length");
    parts.push(bitsAt(memory, validity, length));
    const isList = offsets === data;
    if (offsets !== 0) {
      parts.push(bytesAt(memory, offsets, (length + 1) * 4));
      expectedLength = lastOffset(parts.at(-1));
      if (isList) continue;
      ok(expectedLength === dataLength, "offsets do not end with the data");
    }
    const isBits = offsets === 0 && dataLength === (length + 7) >> 3;
    parts.push(isBits ? bitsAt(memory, data, length) : bytesAt(memory, data, dataLength));
    expectedLength = rows;
    left--;
  }
  return Buffer.concat(parts);
}
