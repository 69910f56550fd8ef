// MurmurHash3, in its 32-bit form. Stored rows depend on it: see docs/sharding.md.

function scramble(word: u32): u32 {
  return rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593;
}

export function murmur3(start: i32, length: i32, seed: u32): u32 {
  let hash = seed;
  const tail = start + (length & ~3);
  for (let place = start; place < tail; place += 4) {
    hash = rotl<u32>(hash ^ scramble(load<u32>(place)), 13) * 5 + 0xe6546b64;
  }
  let rest: u32 = 0;
  for (let place = start + length - 1; place >= tail; place--) rest = (rest << 8) | load<u8>(place);
  hash ^= scramble(rest) ^ (<u32>length);
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

/** A short name for a long text, of 64 bits. */
export function digestOf(text: string): string {
  const start = changetype<i32>(text);
  return `${murmur3(start, text.length * 2, 1).toString(16)}-${murmur3(start, text.length * 2, 2).toString(16)}`;
}
