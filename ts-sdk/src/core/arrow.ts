import * as arrow from "apache-arrow";

import type { PlanField } from "../plan-types.js";

const WORDS_PER_ARRAY = 6;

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

/** Copies arrays out of the core's memory, in the order in which it describes them. */
class ArrayCopier {
  constructor(
    private readonly memory: ArrayBuffer,
    private place: number,
  ) {}

  next(type: arrow.DataType): arrow.Data {
    const words = new Int32Array(this.memory, this.place, WORDS_PER_ARRAY);
    const [length = 0, nullCount = 0, validity = 0, offsets = 0, data = 0, dataLength = 0] = words;
    this.place += words.byteLength;

    const nullBitmap = nullCount > 0 ? new Uint8Array(this.copy(validity, (length + 7) >> 3)) : undefined;
    const valueOffsets = offsets === 0 ? undefined : new Int32Array(this.copy(offsets, (length + 1) * 4));
    if (arrow.DataType.isList(type)) {
      const child = this.next(type.valueType as arrow.DataType);
      return arrow.makeData({ type, length, nullCount, nullBitmap, valueOffsets, child });
    }
    const ArrayType = type.ArrayType as new (buffer: ArrayBuffer) => Uint8Array;
    const values = new ArrayType(this.copy(data, dataLength));
    return new arrow.Data(type, 0, length, nullCount, [valueOffsets, values, nullBitmap ?? new Uint8Array(0)] as never);
  }

  private copy(start: number, length: number): ArrayBuffer {
    return this.memory.slice(start, start + length);
  }
}

/** The batch owns its buffers, so it stays valid when the core moves on. */
export function copyBatch(memory: ArrayBuffer, description: number, schema: arrow.Schema): arrow.RecordBatch {
  const length = new DataView(memory).getInt32(description, true);
  const copier = new ArrayCopier(memory, description + 4);
  const children = schema.fields.map((field) => copier.next(field.type as arrow.DataType));
  const type = new arrow.Struct(schema.fields);
  return new arrow.RecordBatch(schema, arrow.makeData({ type, length, nullCount: 0, children }));
}
