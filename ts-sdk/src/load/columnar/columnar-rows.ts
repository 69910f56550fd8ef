import { type DataType, Int64, makeData, RecordBatch, Schema, Struct, Utf8 } from "apache-arrow";

import { arrowSchema } from "../../core/arrow.js";
import { messageOf } from "../../drivers/driver.js";
import { ShardwiseError } from "../../errors.js";
import { typeName } from "../../write/arrow-types.js";
import type { Input } from "../input.js";
import { type FilePlan, type FoundRow, type Layout, MARKS, type Rows } from "../messages.js";
import type { Batches } from "./arrow-file.js";
import { valueText } from "./value-text.js";

/** The readers are large, and so are loaded only when they are needed. */
async function read(input: Input, { format }: Layout): Promise<Batches> {
  if (format === "parquet") return (await import("./parquet-file.js")).readParquet(input);
  return (await import("./arrow-file.js")).readArrow(input);
}

function damaged(input: Input, { format }: Layout, error: unknown): Error {
  if (error instanceof ShardwiseError) return error;
  const problem = `${input.name} cannot be read as ${format}: ${messageOf(error).slice(0, 200)}`;
  return new ShardwiseError("FILE_INVALID", `${problem}. Check that it is whole.`);
}

/** A Parquet or Arrow file, which declares its own types. */
export class ColumnarRows implements Rows {
  readonly plan: FilePlan;
  readonly schema: Schema;

  private constructor(
    private readonly input: Input,
    readonly layout: Layout,
    { fields }: Schema,
  ) {
    this.plan = { columns: fields.map(({ name, type }) => ({ name, type: typeName(type as DataType) })) };
    this.schema = new Schema([...fields, ...arrowSchema(MARKS as Parameters<typeof arrowSchema>[0]).fields]);
  }

  static async open(input: Input, layout: Layout): Promise<ColumnarRows> {
    try {
      return new ColumnarRows(input, layout, (await read(input, layout)).schema);
    } catch (error) {
      throw damaged(input, layout, error);
    }
  }

  async *batches(): AsyncGenerator<RecordBatch> {
    const type = new Struct(this.schema.fields);
    let origin = 0n;
    for await (const { data, numRows: length } of this.plainBatches()) {
      const origins = makeData({ type: new Int64(), data: BigInt64Array.from({ length }, () => ++origin) });
      const faults = makeData({ type: new Utf8(), length, valueOffsets: new Int32Array(length + 1) });
      const children = [...data.children, origins, faults];
      yield new RecordBatch(this.schema, makeData({ type, length, nullCount: 0, children }));
    }
  }

  async find(origins: string[]): Promise<FoundRow[]> {
    const found: FoundRow[] = [];
    let before = 0;
    for await (const batch of this.plainBatches()) {
      for (let row; (row = Number(origins[found.length])) <= before + batch.numRows;) {
        const index = row - before - 1;
        const values = batch.data.children.map((column) => valueText(column, index));
        found.push({ origin: String(row), file: this.input.name, row, values });
      }
      if (found.length === origins.length) break;
      before += batch.numRows;
    }
    return found;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private async *plainBatches(): AsyncGenerator<RecordBatch> {
    try {
      yield* (await read(this.input, this.layout)).batches;
    } catch (error) {
      throw damaged(this.input, this.layout, error);
    }
  }
}
