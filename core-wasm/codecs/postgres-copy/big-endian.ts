/** WebAssembly has no instruction that swaps bytes. Two rotations are the shortest way. */
export function swap32(word: u32): i32 {
  return <i32>(rotl<u32>(word & 0xff00ff00, 8) | rotr<u32>(word & 0x00ff00ff, 8));
}

export function readInt16(position: i32): i32 {
  return ((<i32>load<i8>(position)) << 8) | (<i32>load<u8>(position, 1));
}

export function readInt32(position: i32): i32 {
  return swap32(load<u32>(position));
}

export function readInt64(position: i32): i64 {
  return bswap<i64>(load<i64>(position));
}
