const BYTES = [0, 1, 2, 4, 0x0a, 0x22, 0x2c, 0x2d, 0x2e, 0x39, 0x5c, 0x65, 0x7f, 0x80, 0xc3, 0xf0, 0xfe, 0xff];
const WORDS = [0, 1, -1, -2, 3, 8, 255, 0x7fff, 0x8000, 0xffff, 2 ** 20, 2 ** 28, 2 ** 30, 2 ** 31 - 1, -(2 ** 31)];
/** Avro's longs: the largest, the least, 2^31, and one that never ends. */
const VARINTS = ["feffffffffffffffff01", "ffffffffffffffffff01", "8080808010", "ff".repeat(11)];
const LONGS = ["ffffffffffffff7f", "0000000000000080", "7fffffffffffffff", "8000000000000000", "000000000000f87f"];

function word(random) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(random.pick(WORDS));
  return random.chance(0.5) ? bytes : bytes.reverse();
}

function replacement(random, bytes, at) {
  return random.pick([
    () => Buffer.of(random.pick(BYTES)),
    () => Buffer.of(random.below(256)),
    () => Buffer.of(bytes[at] + random.pick([-4, -2, -1, 1, 2, 4])),
    () => Buffer.of(bytes[at] ^ (1 << random.below(8))),
    () => word(random),
    () => Buffer.from(random.pick([...VARINTS, ...LONGS]), "hex"),
    () => bytes.subarray(random.below(bytes.length)).subarray(0, 1 + random.below(24)),
  ])();
}

/** Most changes keep the length, so that they get past the framing. */
function mutateOnce(random, bytes) {
  const at = random.below(bytes.length);
  if (random.chance(0.05)) return bytes.subarray(0, at);
  const added = replacement(random, bytes, at);
  const removed = random.chance(0.85) ? added.length : random.below(9);
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
}

export function mutateBytes(random, bytes) {
  for (let left = random.pick([1, 1, 1, 2, 3, 8]); left > 0; left--) bytes = mutateOnce(random, bytes);
  return bytes;
}

export function mutateHex(random, hex) {
  return mutateBytes(random, Buffer.from(hex, "hex")).toString("hex");
}

export function cutInPieces(random, hex) {
  const pieces = [];
  const mostBytes = random.pick([8, 200, 4000, 4000]);
  for (let start = 0; start < hex.length; start += pieces.at(-1).length) {
    pieces.push(hex.slice(start, start + 2 * (1 + random.below(mostBytes))));
  }
  return pieces;
}
