// The hashes by which PostgreSQL partitions, as a little-endian server computes them. They are Bob Jenkins's
// lookup3 with a seed of 64 bits, and with the lowest byte of the last word kept free.

const PARTITION_SEED: u64 = 0x7a5b22367996dcfd;
const START: u32 = 0x9e3779b9 + 3923095;
const COMBINING: u64 = 0x49a0f4dd15e5a8e3;
const BLOCK_BYTES = 12;
const DOUBLE = <i32>memory.data(8);

let a: u32 = 0;
let b: u32 = 0;
let c: u32 = 0;

function mixHalf(first: u32, second: u32, third: u32): void {
  a = (a - c) ^ rotl(c, first);
  c += b;
  b = (b - a) ^ rotl(a, second);
  a += c;
  c = (c - b) ^ rotl(b, third);
  b += a;
}

function mix(): void {
  mixHalf(4, 6, 8);
  mixHalf(16, 19, 4);
}

function begin(length: i32): void {
  c = START + <u32>length;
  a = c + <u32>(PARTITION_SEED >> 32);
  b = c + <u32>PARTITION_SEED;
  mix();
}

function finish(): u64 {
  c = (c ^ b) - rotl<u32>(b, 14);
  a = (a ^ c) - rotl<u32>(c, 11);
  b = (b ^ a) - rotl<u32>(a, 25);
  c = (c ^ b) - rotl<u32>(b, 16);
  a = (a ^ c) - rotl<u32>(c, 4);
  b = (b ^ a) - rotl<u32>(a, 14);
  c = (c ^ b) - rotl<u32>(b, 24);
  return ((<u64>b) << 32) | c;
}

/** The up to four bytes from `start` that lie before `end`. */
function wordBefore(start: i32, end: i32): u32 {
  let word: u32 = 0;
  for (let place = min(start + 4, end) - 1; place >= start; place--) word = (word << 8) | load<u8>(place);
  return word;
}

export function hashBytes(start: i32, length: i32): u64 {
  const end = start + length;
  begin(length);
  for (; end - start >= BLOCK_BYTES; start += BLOCK_BYTES) {
    a += load<u32>(start);
    b += load<u32>(start, 4);
    c += load<u32>(start, 8);
    mix();
  }
  a += wordBefore(start, end);
  b += wordBefore(start + 4, end);
  c += wordBefore(start + 8, end) << 8;
  return finish();
}

/** The halves are folded so that a number has one hash in every width. */
export function hashInteger(value: i64): u64 {
  const high = <u32>(value >> 32);
  begin(4);
  a += (<u32>value) ^ (value < 0 ? ~high : high);
  return finish();
}

export function hashFloat(value: f64): u64 {
  if (value == 0) return PARTITION_SEED;
  store<u64>(DOUBLE, isNaN(value) ? 0x7ff8000000000000 : reinterpret<u64>(value));
  return hashBytes(DOUBLE, 8);
}

/** Adds a column's hash to that of the columns before it, which starts as 0. A NULL adds nothing. */
export function combineHashes(row: u64, column: u64): u64 {
  return row ^ (column + COMBINING + (row << 54) + (row >> 7));
}
