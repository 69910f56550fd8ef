import { Json } from "../json/json";

export const LONGEST_LONG = 10;

/** Seven bits to a byte, the lowest first. Returns the place after it. */
export function putVarint(at: i32, value: u64): i32 {
  for (; value >= 0x80; value >>= 7) store<u8>(at++, (<u8>value) | 0x80);
  store<u8>(at, <u8>value);
  return at + 1;
}

/** Avro's int and long. */
export function putLong(at: i32, value: i64): i32 {
  return putVarint(at, <u64>((value << 1) ^ (value >> 63)));
}

/** Builds a small message in Avro's binary encoding. */
export class AvroWriter {
  private buffer: ArrayBuffer = new ArrayBuffer(64);
  private used: i32 = 0;

  get bytes(): ArrayBuffer {
    return this.buffer.slice(0, this.used);
  }

  long(value: i64): AvroWriter {
    const at = this.room(LONGEST_LONG);
    this.used += putLong(at, value) - at;
    return this;
  }

  text(value: string): AvroWriter {
    const bytes = String.UTF8.encode(value);
    this.long(bytes.byteLength);
    memory.copy(this.room(bytes.byteLength), changetype<usize>(bytes), bytes.byteLength);
    this.used += bytes.byteLength;
    return this;
  }

  /** Ends an array or a map, which may be empty. */
  endItems(): AvroWriter {
    return this.long(0);
  }

  textMap(map: Json): AvroWriter {
    const keys = map.keys();
    if (keys.length > 0) this.long(keys.length);
    for (let i = 0; i < keys.length; i++) this.text(keys[i]).text(map.getText(keys[i]));
    return this.endItems();
  }

  private room(length: i32): i32 {
    if (this.used + length > this.buffer.byteLength) {
      const grown = new ArrayBuffer(2 * (this.used + length));
      memory.copy(changetype<usize>(grown), changetype<usize>(this.buffer), this.used);
      this.buffer = grown;
    }
    return changetype<i32>(this.buffer) + this.used;
  }
}
