// MurmurHash3, in its 128-bit form for 64-bit processors. Kinetica places rows by it.

const FIRST_FACTOR: u64 = 0x87c37b91114253d5;
const SECOND_FACTOR: u64 = 0x4cf5ad432745937f;
const BLOCK_BYTES = 16;

function scrambleFirst(word: u64): u64 {
  return rotl<u64>(word * FIRST_FACTOR, 31) * SECOND_FACTOR;
}

function scrambleSecond(word: u64): u64 {
  return rotl<u64>(word * SECOND_FACTOR, 33) * FIRST_FACTOR;
}

function finish(half: u64): u64 {
  half = (half ^ (half >> 33)) * 0xff51afd7ed558ccd;
  half = (half ^ (half >> 33)) * 0xc4ceb9fe1a85ec53;
  return half ^ (half >> 33);
}

/** Up to eight bytes, the first lowest. */
function partialWord(start: i32, end: i32): u64 {
  let word: u64 = 0;
  for (let place = min(end, start + 8) - 1; place >= start; place--) word = (word << 8) | load<u8>(place);
  return word;
}

/** The first half of the hash. */
export function murmur128(start: i32, length: i32, seed: u64): i64 {
  let first = seed;
  let second = seed;
  const tail = start + (length & -BLOCK_BYTES);
  for (let place = start; place < tail; place += BLOCK_BYTES) {
    first = (rotl<u64>(first ^ scrambleFirst(load<u64>(place)), 27) + second) * 5 + 0x52dce729;
    second = (rotl<u64>(second ^ scrambleSecond(load<u64>(place, 8)), 31) + first) * 5 + 0x38495ab5;
  }
  first ^= scrambleFirst(partialWord(tail, start + length)) ^ (<u64>length);
  second ^= scrambleSecond(partialWord(tail + 8, start + length)) ^ (<u64>length);
  first += second;
  second += first;
  return <i64>(finish(first) + finish(second));
}
