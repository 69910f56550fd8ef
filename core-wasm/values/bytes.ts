import { hexValue } from "./characters";

export const EACH_BYTE: u64 = 0x0101010101010101;
const HIGH_BITS: u64 = 0x8080808080808080;

/** Reads ASCII text in linear memory, for the parsers that the codecs call once per value. */
@final
export class ByteCursor {
  position: i32 = 0;
  end: i32 = 0;
  /** Keeps the bytes of `overText` alive. */
  private owner: ArrayBuffer | null = null;

  static overText(text: string): ByteCursor {
    const bytes = String.UTF8.encode(text);
    const cursor = new ByteCursor().over(changetype<i32>(bytes), bytes.byteLength);
    cursor.owner = bytes;
    return cursor;
  }

  over(start: i32, length: i32): ByteCursor {
    this.position = start;
    this.end = start + length;
    return this;
  }

  get atEnd(): bool {
    return this.position >= this.end;
  }

  peek(): i32 {
    return this.position < this.end ? <i32>load<u8>(this.position) : -1;
  }

  accept(code: i32): bool {
    if (this.peek() != code) return false;
    this.position++;
    return true;
  }
}

function utf8SequenceLength(position: i32, end: i32): i32 {
  const lead = <i32>load<u8>(position);
  if (lead < 0x80) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || position + length > end) return 0;
  for (let i = 1; i < length; i++) {
    if (!isContinuationByte(position + i)) return 0;
  }
  const second = <i32>load<u8>(position + 1);
  const overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const notUnicode = (lead == 0xed && second > 0x9f) || (lead == 0xf4 && second > 0x8f);
  return overlong || notUnicode ? 0 : length;
}

function isTwoByteSequence(position: i32): bool {
  const pair = <i32>load<u16>(position);
  return (pair & 0xc0e0) == 0x80c0 && (pair & 0x1e) != 0;
}

/** It goes by whole words, and so may stop within the last 7 bytes. */
function skipAscii(position: i32, end: i32): i32 {
  for (; position + 8 <= end; position += 8) {
    const high = load<u64>(position) & HIGH_BITS;
    if (high != 0) return position + ((<i32>ctz(high)) >> 3);
  }
  return position;
}

export function isAscii(start: i32, length: i32): bool {
  const end = start + length;
  let bits: u64 = 0;
  let position = start;
  for (; position + 8 <= end; position += 8) bits |= load<u64>(position);
  for (; position < end; position++) bits |= <u64>load<u8>(position);
  return (bits & HIGH_BITS) == 0;
}

export function isUtf8(start: i32, length: i32): bool {
  const end = start + length;
  for (let position = start; position < end;) {
    position = skipAscii(position, end);
    if (position == end) break;
    const step = position + 2 <= end && isTwoByteSequence(position) ? 2 : utf8SequenceLength(position, end);
    if (step == 0) return false;
    position += step;
  }
  return true;
}

export function isContinuationByte(position: i32): bool {
  return (load<u8>(position) & 0xc0) == 0x80;
}

/** 0 unless a byte of the word is below `limit`, which is at most 128. */
export function marksBelow(word: u64, limit: u64): u64 {
  return (word - limit * EACH_BYTE) & ~word & HIGH_BITS;
}

export function hasZeroByte(start: i32, length: i32): bool {
  const end = start + length;
  let marks: u64 = 0;
  let position = start;
  for (; position + 8 <= end; position += 8) marks |= marksBelow(load<u64>(position), 1);
  for (; position < end; position++) marks |= load<u8>(position) == 0 ? 0x80 : 0;
  return marks != 0;
}

/** The code points in UTF-8. */
export function characterCount(start: i32, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) count += isContinuationByte(start + i) ? 0 : 1;
  return count;
}

export function compareBytes(left: i32, leftLength: i32, right: i32, rightLength: i32): i32 {
  const order = memory.compare(left, right, min(leftLength, rightLength));
  return order != 0 ? order : leftLength - rightLength;
}

export function containsBytes(start: i32, length: i32, part: i32, partLength: i32): bool {
  for (let offset = 0; offset + partLength <= length; offset++) {
    if (memory.compare(start + offset, part, partLength) == 0) return true;
  }
  return false;
}

export function toHex(bytes: ArrayBuffer): string {
  const digits = "0123456789abcdef";
  const codes = new Array<i32>(bytes.byteLength * 2);
  for (let i = 0; i < bytes.byteLength; i++) {
    const byte = <i32>load<u8>(changetype<usize>(bytes) + i);
    codes[2 * i] = digits.charCodeAt(byte >> 4);
    codes[2 * i + 1] = digits.charCodeAt(byte & 15);
  }
  return String.fromCharCodes(codes);
}

export function fromHex(text: string): ArrayBuffer | null {
  if (text.length % 2 != 0) return null;
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const high = hexValue(text.charCodeAt(2 * i));
    const low = hexValue(text.charCodeAt(2 * i + 1));
    if (high < 0 || low < 0) return null;
    bytes[i] = <u8>(high * 16 + low);
  }
  return bytes.buffer;
}

export function toBase64(bytes: ArrayBuffer): string {
  const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const source = Uint8Array.wrap(bytes);
  const pieces: string[] = [];
  for (let start = 0; start < source.length; start += 3) {
    const count = min(source.length - start, 3);
    let bits = 0;
    for (let i = 0; i < count; i++) bits |= (<i32>source[start + i]) << (16 - 8 * i);
    for (let i = 0; i < 4; i++) pieces.push(i <= count ? digits.charAt((bits >> (18 - 6 * i)) & 63) : "=");
  }
  return pieces.join("");
}
