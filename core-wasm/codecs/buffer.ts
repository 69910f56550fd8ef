/** Spare bytes after every buffer, so that short values can be copied in whole words. */
const SLACK = 32;

/** Grows a buffer that the collector does not manage. A pointer of 0 is an empty buffer. */
export function resize(pointer: i32, length: i32): i32 {
  return <i32>(pointer == 0 ? heap.alloc(length + SLACK) : heap.realloc(pointer, length + SLACK));
}

export function release(pointer: i32): void {
  if (pointer != 0) heap.free(pointer);
}

/** Doubles while that is cheap, and grows by a quarter once it would waste much. */
export function grownCapacity(needed: i32): i32 {
  return needed < 1 << 24 ? needed * 2 : needed + (needed >> 2);
}

export function getBit(bits: i32, index: i32): bool {
  return ((load<u8>(bits + (index >> 3)) >> ((<u8>index) & 7)) & 1) != 0;
}

export function setBit(bits: i32, index: i32, value: bool): void {
  const address = bits + (index >> 3);
  const mask = 1 << (index & 7);
  store<u8>(address, value ? (<i32>load<u8>(address)) | mask : (<i32>load<u8>(address)) & ~mask);
}
