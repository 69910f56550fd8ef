import type { Chunk, LoadTarget } from "../core/messages.js";
import { Tag } from "./tagged-rows.js";

export type Parameter = null | bigint | number | string | Buffer;

/** One INSERT and the values for it. */
export type Insert = [sql: string, parameters: Parameter[]];

function readValues(bytes: Buffer, start: number, end: number, values: Parameter[]): void {
  for (let at = start; at < end;) {
    const tag = bytes[at++] as Tag;
    if (tag === Tag.Null) {
      values.push(null);
    } else if (tag === Tag.Integer || tag === Tag.Float) {
      values.push(tag === Tag.Integer ? bytes.readBigInt64LE(at) : bytes.readDoubleLE(at));
      at += 8;
    } else {
      const first = at + 4;
      at = first + bytes.readInt32LE(at);
      values.push(tag === Tag.Text ? bytes.toString("utf8", first, at) : bytes.subarray(first, at));
    }
  }
}

/** For a driver that ends a string at a zero character, and does not so end a buffer. */
export function withZeroCharacters(value: Parameter): Parameter {
  return typeof value === "string" && value.includes("\0") ? Buffer.from(value) : value;
}

export function bufferOf({ bytes }: Chunk): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A chunk of tagged rows as whole blocks, and then as single rows. */
export function* insertsOf(script: LoadTarget, chunk: Chunk): Generator<Insert> {
  const bytes = bufferOf(chunk);
  let values: Parameter[] = [];
  let rows = 0;
  for (let at = 0; at < bytes.length;) {
    const end = at + 4 + bytes.readInt32LE(at);
    readValues(bytes, at + 4, end, values);
    at = end;
    if (++rows < script.blockRows) continue;
    yield [script.blockSql, values];
    values = [];
    rows = 0;
  }
  const width = values.length / rows;
  for (let row = 0; row < rows; row++) yield [script.sql, values.slice(row * width, (row + 1) * width)];
}
