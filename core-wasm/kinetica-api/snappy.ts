import { putVarint } from "./avro-writer";

// Snappy's raw format: the length, and then literals and copies of earlier bytes.

const HASH_BITS = 14;
const TABLE_BYTES = 2 << HASH_BITS;
/** Within a fragment, every distance fits two bytes. */
const FRAGMENT_BYTES = 1 << 16;
const SHORTEST_MATCH = 4;
const LONGEST_COPY = 64;
const LONGEST_INLINE_LITERAL = 60;
const TWO_BYTE_LITERAL_TAG = 61 << 2;
const TWO_BYTE_COPY_TAG = 2;

/** For each hash of four bytes, where in the fragment they were last seen. */
const lastSeen = new StaticArray<u16>(1 << HASH_BITS);

export function mostCompressedBytes(length: i32): i32 {
  return 32 + length + length / 6;
}

function putLiteral(at: i32, start: i32, length: i32): i32 {
  if (length == 0) return at;
  if (length <= LONGEST_INLINE_LITERAL) {
    store<u8>(at++, (length - 1) << 2);
  } else {
    store<u8>(at, TWO_BYTE_LITERAL_TAG);
    store<u16>(at, length - 1, 1);
    at += 3;
  }
  memory.copy(at, start, length);
  return at + length;
}

function putCopy(at: i32, distance: i32, length: i32): i32 {
  for (; length > 0; length -= LONGEST_COPY, at += 3) {
    store<u8>(at, ((min(length, LONGEST_COPY) - 1) << 2) | TWO_BYTE_COPY_TAG);
    store<u16>(at, distance, 1);
  }
  return at;
}

function matchLength(earlier: i32, place: i32, end: i32): i32 {
  let length = SHORTEST_MATCH;
  while (place + length < end && load<u8>(earlier + length) == load<u8>(place + length)) length++;
  return length;
}

function putFragment(at: i32, start: i32, end: i32): i32 {
  memory.fill(changetype<usize>(lastSeen), 0, TABLE_BYTES);
  let unwritten = start;
  let place = start + 1;
  while (place + SHORTEST_MATCH <= end) {
    const word = load<u32>(place);
    const hash = (word * 0x9e3779b1) >> (32 - HASH_BITS);
    const earlier = start + <i32>unchecked(lastSeen[hash]);
    unchecked((lastSeen[hash] = <u16>(place - start)));
    if (load<u32>(earlier) != word) {
      // The longer nothing has matched, the less is tried.
      place += 1 + ((place - unwritten) >> 5);
      continue;
    }
    const length = matchLength(earlier, place, end);
    at = putCopy(putLiteral(at, unwritten, place - unwritten), place - earlier, length);
    place += length;
    unwritten = place;
  }
  return putLiteral(at, unwritten, end - unwritten);
}

/** `at` must have room for `mostCompressedBytes`. Returns the place after what it wrote. */
export function putCompressed(at: i32, start: i32, length: i32): i32 {
  at = putVarint(at, length);
  for (let done = 0; done < length; done += FRAGMENT_BYTES) {
    at = putFragment(at, start + done, start + min(done + FRAGMENT_BYTES, length));
  }
  return at;
}
