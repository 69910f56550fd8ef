import { type Data, type DataType, Type } from "apache-arrow";

import { WORDS_PER_ARRAY } from "../core/arrow.js";
import { bytesAt, bytesOf, getBit, widthOf } from "./arrow-bytes.js";
import { BINARY_TYPES, LIST_TYPES, TEXT_TYPES } from "./arrow-types.js";

const NOTHING = new Uint8Array(0);
const GATHERED_TYPES: readonly Type[] = [Type.Dictionary, Type.Utf8View, Type.BinaryView];

interface PackedArray {
  length: number;
  /** Empty if no value is NULL. */
  validity: Uint8Array;
  offsets: Uint8Array;
  /** Rows may share a large value, so the parts are joined only once the batch is known to fit. */
  data: Uint8Array[];
}

function bitsWhere(count: number, test: (index: number) => boolean): Uint8Array {
  const bits = new Uint8Array((count + 7) >> 3);
  for (let index = 0; index < count; index++) {
    if (test(index)) bits[index >> 3] = (bits[index >> 3] ?? 0) | (1 << (index & 7));
  }
  return bits;
}

function bitsFrom(bits: Uint8Array, first: number, count: number): Uint8Array {
  if (first % 8 === 0) return bits.subarray(first >> 3, (first + count + 7) >> 3);
  return bitsWhere(count, (index) => getBit(bits, first + index));
}

/** The first and last positions, and the offsets in 32 bits. */
function offsetsOf(data: Data, start: number, count: number): [number, number, Int32Array] {
  const own = data.valueOffsets as Int32Array | BigInt64Array | undefined;
  const at = (index: number): number => (own ? Number(own[start + index] ?? 0) : (start + index) * data.stride);
  const offsets =
    own instanceof Int32Array && count > 0
      ? own.subarray(start, start + count + 1)
      : Int32Array.from({ length: count + 1 }, (_, index) => at(index) - at(0));
  return [at(0), at(count), offsets];
}

function hasOffsets(type: DataType): boolean {
  const { typeId } = (type as { dictionary?: DataType }).dictionary ?? type;
  return TEXT_TYPES.includes(typeId) || BINARY_TYPES.includes(typeId);
}

function gathered(data: Data, start: number, count: number): PackedArray {
  const values = Array.from({ length: count }, (_, index) => bytesAt(data, start + index));
  const validity = bitsWhere(count, (index) => values[index] !== null);
  if (!hasOffsets(data.type)) {
    const zero = new Uint8Array(values.find(Boolean)?.length ?? 16);
    return { length: count, validity, offsets: NOTHING, data: values.map((value) => value ?? zero) };
  }
  const offsets = new Int32Array(count + 1);
  values.forEach((value, index) => (offsets[index + 1] = (offsets[index] ?? 0) + (value?.length ?? 0)));
  return { length: count, validity, offsets: bytesOf(offsets), data: values.filter((value) => !!value) };
}

function arraysOf(data: Data, start: number, count: number): PackedArray[] {
  const typeId = data.typeId;
  const array: PackedArray = { length: count, validity: NOTHING, offsets: NOTHING, data: [] };
  if (typeId === Type.Null) return [array];
  if (GATHERED_TYPES.includes(typeId)) return [gathered(data, start, count)];
  if (data.nullCount > 0) array.validity = bitsFrom(data.nullBitmap, data.offset + start, count);
  if (typeId === Type.Bool)
    return [{ ...array, data: [bitsFrom(data.values as Uint8Array, data.offset + start, count)] }];
  if (!hasOffsets(data.type) && !LIST_TYPES.includes(typeId)) {
    const width = widthOf(data);
    return [{ ...array, data: [bytesOf(data.values as Uint8Array).subarray(start * width, (start + count) * width)] }];
  }
  const [first, last, offsets] = offsetsOf(data, start, count);
  array.offsets = bytesOf(offsets);
  if (LIST_TYPES.includes(typeId)) return [array, ...arraysOf(data.children[0] as Data, first, last - first)];
  return [{ ...array, data: [(data.values as Uint8Array).subarray(first, last)] }];
}

/** Some rows of a batch, in the form in which the core's encoder takes them (docs/wasm-boundary.md). */
export class PackedBatch {
  readonly byteLength: number;
  private readonly description: Int32Array;
  private readonly buffers: Uint8Array[] = [];

  constructor(
    columns: Data[],
    start: number,
    readonly rows: number,
  ) {
    // `flatMap` would take a tenth of the time of a wide table's write.
    const arrays: PackedArray[] = [];
    for (const column of columns) arrays.push(...arraysOf(column, start, rows));
    this.description = new Int32Array(1 + arrays.length * WORDS_PER_ARRAY);
    this.description[0] = rows;
    let end = this.description.byteLength;
    const place = (parts: Uint8Array[]): number => {
      const first = end;
      for (const part of parts) {
        this.buffers.push(part);
        end += part.length;
      }
      return first;
    };
    for (const [at, { length, validity, offsets, data }] of arrays.entries()) {
      const places = [place([validity]), place([offsets]), place(data)] as const;
      const words = [length, validity.length === 0 ? 0 : 1, ...places, end - places[2]];
      this.description.set(words, 1 + at * WORDS_PER_ARRAY);
    }
    this.byteLength = end;
  }

  copyTo(memory: Uint8Array, place: number): void {
    for (const buffer of [bytesOf(this.description), ...this.buffers]) {
      memory.set(buffer, place);
      place += buffer.length;
    }
  }
}
