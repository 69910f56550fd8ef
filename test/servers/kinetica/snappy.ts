const LONGEST_INLINE_LITERAL = 60;

/** Reads Snappy's raw format. */
export function uncompress(input: Buffer): Buffer {
  let position = 0;
  const take = (bytes: number): number => input.readUIntLE((position += bytes) - bytes, bytes);
  let length = 0;
  for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
    byte = take(1);
    length += (byte & 0x7f) * 2 ** shift;
  }

  const output = Buffer.alloc(length);
  let written = 0;
  while (position < input.length) {
    const tag = take(1);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    if (kind === 0) {
      if (count > LONGEST_INLINE_LITERAL) count = take(count - LONGEST_INLINE_LITERAL) + 1;
      written += input.copy(output, written, position, (position += count));
      continue;
    }
    if (kind === 1) count = ((tag >> 2) & 7) + 4;
    const distance = kind === 1 ? ((tag >> 5) << 8) + take(1) : take(kind === 2 ? 2 : 4);
    for (; count > 0; count--) written = output.writeUInt8(output.readUInt8(written - distance), written);
  }
  if (written !== length) throw new Error("The Snappy data has another length than it says");
  return output;
}
