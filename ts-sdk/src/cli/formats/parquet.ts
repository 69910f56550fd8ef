import { setFlagsFromString } from "node:v8";

import { DataType, Precision, type RecordBatch, type Schema } from "apache-arrow";
import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";

import { typeOf } from "./cell-text.js";
import { type Cell, columnGetters } from "./cells.js";

/** A row group is held as JavaScript values, which take several times its size in Arrow. */
const ROW_GROUP_BYTES = 2 * 1024 * 1024;

type Layout = Omit<SchemaElement, "name">;

function decimalLayout(precision: number, scale: number): Layout {
  const storage: Layout = precision <= 18 ? { type: "INT64" } : { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 };
  return { ...storage, converted_type: "DECIMAL", precision, scale };
}

function scalarLayout(type: DataType): Layout {
  if (DataType.isBool(type)) return { type: "BOOLEAN" };
  if (DataType.isFloat(type)) return { type: type.precision === Precision.SINGLE ? "FLOAT" : "DOUBLE" };
  if (DataType.isDecimal(type)) return decimalLayout(type.precision, type.scale);
  if (DataType.isUtf8(type)) return { type: "BYTE_ARRAY", converted_type: "UTF8" };
  if (DataType.isBinary(type)) return { type: "BYTE_ARRAY" };
  if (DataType.isDate(type)) return { type: "INT32", converted_type: "DATE" };
  if (DataType.isTime(type))
    return { type: "INT64", logical_type: { type: "TIME", unit: "MICROS", isAdjustedToUTC: false } };
  if (DataType.isTimestamp(type)) {
    return {
      type: "INT64",
      logical_type: { type: "TIMESTAMP", unit: "MICROS", isAdjustedToUTC: Boolean(type.timezone) },
    };
  }
  // Parquet has no duration, so that is its count of microseconds.
  if (!DataType.isInt(type) || type.bitWidth === 64) return { type: "INT64" };
  return type.bitWidth === 32
    ? { type: "INT32" }
    : { type: "INT32", converted_type: type.bitWidth === 16 ? "INT_16" : "INT_8" };
}

function schemaElements(name: string, type: DataType): SchemaElement[] {
  if (!DataType.isList(type)) return [{ name, repetition_type: "OPTIONAL", ...scalarLayout(type) }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...schemaElements("element", type.valueType as DataType),
  ];
}

export class ParquetEncoder {
  private readonly bytes = new ByteWriter();
  private readonly writer: ParquetWriter;
  private readonly batches: RecordBatch[] = [];
  private heldBytes = 0;

  constructor(private readonly schema: Schema) {
    // Each row group leaves much garbage, and V8 would let the heap grow fourfold before collecting it.
    setFlagsFromString("--heap-growing-percent=30");
    const columns = schema.fields.flatMap((field) => schemaElements(field.name, typeOf(field)));
    const root = { name: "root", num_children: schema.fields.length };
    this.writer = new ParquetWriter({ writer: this.bytes, schema: [root, ...columns], createdBy: "shardwise" });
  }

  encode(batch: RecordBatch): Uint8Array[] {
    this.batches.push(batch);
    this.heldBytes += batch.data.byteLength;
    if (this.heldBytes < ROW_GROUP_BYTES) return [];
    this.writeRowGroup();
    return this.take();
  }

  finish(): Uint8Array[] {
    if (this.batches.length > 0) this.writeRowGroup();
    void this.writer.finish();
    return this.take();
  }

  private writeRowGroup(): void {
    const columnData = this.schema.fields.map((field) => ({
      name: field.name,
      data: [] as Cell[],
      offsetIndex: false,
    }));
    for (const batch of this.batches.splice(0)) {
      columnGetters(batch).forEach((get, column) => {
        for (let row = 0; row < batch.numRows; row++) columnData[column]?.data.push(get(row));
      });
    }
    this.heldBytes = 0;
    // With a writer that works in memory, this finishes before it returns.
    void this.writer.write({ columnData, rowGroupSize: Number.MAX_SAFE_INTEGER });
  }

  /** The writer keeps its offset in the file apart from its index in the buffer. */
  private take(): Uint8Array[] {
    const piece = new Uint8Array(this.bytes.buffer.slice(0, this.bytes.index));
    this.bytes.index = 0;
    return [piece];
  }
}
