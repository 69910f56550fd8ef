import * as arrow from "apache-arrow";

import type { PlanField } from "../plan-types.js";

export const WORDS_PER_ARRAY = 6;

interface ViewType<View> {
  new (buffer: ArrayBuffer, place: number, count: number): View;
  BYTES_PER_ELEMENT: number;
}

const SIMPLE_TYPES: Record<string, () => arrow.DataType> = {
  boolean: () => new arrow.Bool(),
  int8: () => new arrow.Int8(),
  int16: () => new arrow.Int16(),
  int32: () => new arrow.Int32(),
  int64: () => new arrow.Int64(),
  float32: () => new arrow.Float32(),
  float64: () => new arrow.Float64(),
  text: () => new arrow.Utf8(),
  binary: () => new arrow.Binary(),
  date: () => new arrow.DateDay(),
  time: () => new arrow.TimeMicrosecond(),
  timestamp: () => new arrow.TimestampMicrosecond(),
  timestamptz: () => new arrow.TimestampMicrosecond("UTC"),
  duration: () => new arrow.DurationMicrosecond(),
};

function arrowType(name: string): arrow.DataType {
  const simple = SIMPLE_TYPES[name];
  if (simple) return simple();
  if (name.startsWith("list<")) return new arrow.List(new arrow.Field("item", arrowType(name.slice(5, -1)), true));
  const [precision, scale] = name.slice("decimal(".length, -1).split(",");
  return new arrow.Decimal(Number(scale), Number(precision), 128);
}

export function arrowSchema(fields: PlanField[]): arrow.Schema {
  return new arrow.Schema(fields.map((field) => new arrow.Field(field.name, arrowType(field.type), field.nullable)));
}

/** Arrow asks that a buffer start at a multiple of 8 bytes. */
function padded(length: number): number {
  return length + (-length & 7);
}

function arrayCount(type: arrow.DataType): number {
  return arrow.DataType.isList(type) ? 1 + arrayCount(type.valueType as arrow.DataType) : 1;
}

/** Copies arrays out of the core's memory, in the order in which it describes them. */
class ArrayCopier {
  private readonly source: Uint8Array;
  /** One allocation for a batch costs the collector far less than one for each buffer. */
  private readonly target: Uint8Array;
  private used = 0;
  private words: Int32Array;

  constructor(memory: ArrayBuffer, place: number, arrays: number) {
    this.source = new Uint8Array(memory);
    this.words = new Int32Array(memory, place, arrays * WORDS_PER_ARRAY);
    let bytes = 0;
    for (let at = 0; at < this.words.length; at += WORDS_PER_ARRAY) {
      const [length = 0, , , offsets = 0, , dataLength = 0] = this.words.subarray(at);
      bytes += padded((length + 7) >> 3) + (offsets === 0 ? 0 : padded((length + 1) * 4)) + padded(dataLength);
    }
    this.target = new Uint8Array(bytes);
  }

  next(type: arrow.DataType): arrow.Data {
    const [length = 0, nullCount = 0, validity = 0, offsets = 0, data = 0, dataLength = 0] = this.words;
    this.words = this.words.subarray(WORDS_PER_ARRAY);

    const nullBitmap = this.copy(Uint8Array, validity, nullCount > 0 ? (length + 7) >> 3 : 0);
    const valueOffsets = offsets === 0 ? undefined : this.copy(Int32Array, offsets, (length + 1) * 4);
    if (arrow.DataType.isList(type)) {
      const child = this.next(type.valueType as arrow.DataType);
      return arrow.makeData({ type, length, nullCount, nullBitmap, valueOffsets, child });
    }
    const values = this.copy(type.ArrayType as ViewType<Uint8Array>, data, dataLength);
    return new arrow.Data(type, 0, length, nullCount, [valueOffsets, values, nullBitmap] as never);
  }

  private copy<View>(Type: ViewType<View>, start: number, length: number): View {
    const place = this.used;
    this.target.set(this.source.subarray(start, start + length), place);
    this.used += padded(length);
    return new Type(this.target.buffer as ArrayBuffer, place, length / Type.BYTES_PER_ELEMENT);
  }
}

/** The batch owns its buffers, so it stays valid when the core moves on. */
export function copyBatch(memory: ArrayBuffer, description: number, schema: arrow.Schema): arrow.RecordBatch {
  const length = new DataView(memory).getInt32(description, true);
  const arrays = schema.fields.reduce((sum, field) => sum + arrayCount(field.type as arrow.DataType), 0);
  const copier = new ArrayCopier(memory, description + 4, arrays);
  const children = schema.fields.map((field) => copier.next(field.type as arrow.DataType));
  const type = new arrow.Struct(schema.fields);
  return new arrow.RecordBatch(schema, arrow.makeData({ type, length, nullCount: 0, children }));
}
