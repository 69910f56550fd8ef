import type { Data, DataType, RecordBatch, Schema, Table } from "apache-arrow";

import type { Core } from "../core/core.js";
import type { DataField, LoadScript } from "../core/messages.js";
import { ShardwiseError } from "../errors.js";
import { typeName } from "./arrow-types.js";
import { PackedBatch } from "./packed-batch.js";

/** A table, one batch, a scan from `read`, or any stream of batches that have one schema. */
export type WriteData = Table | RecordBatch | Iterable<RecordBatch> | AsyncIterable<RecordBatch>;

function isBatch(value: unknown): value is RecordBatch {
  const { schema, data } = (value ?? {}) as Partial<RecordBatch>;
  return Array.isArray(schema?.fields) && Array.isArray(data?.children);
}

function notData(): ShardwiseError {
  const kinds = "an apache-arrow Table, a scan from read(), or an iterable of RecordBatches";
  return new ShardwiseError("OPTION_INVALID", `the data is not Arrow's. Give ${kinds}; tableFromJSON makes a Table.`);
}

function fieldsOf(schema: Schema): DataField[] {
  return schema.fields.map(({ name, type, nullable }) => ({ name, type: typeName(type as DataType), nullable }));
}

function outline(fields: DataField[]): string {
  return fields.map(({ name, type }) => `${JSON.stringify(name)} ${type}`).join(", ");
}

async function* batchesOf(data: unknown): AsyncGenerator<unknown> {
  const iterable = isBatch(data) ? [data] : ((data as Partial<Table> | null)?.batches ?? data);
  const isIterable = [Symbol.iterator, Symbol.asyncIterator].some((symbol) => symbol in Object(iterable));
  if (!isIterable) throw notData();
  yield* iterable as AsyncIterable<unknown>;
}

/** The data of a write, as slices that several tasks take in turn. It starts the data only when it must. */
export class Source {
  fields: DataField[] = [];
  private readonly batches: AsyncGenerator<unknown>;
  private batch: RecordBatch | undefined;
  private taken = 0;
  private turn = Promise.resolve<PackedBatch | undefined>(undefined);
  private isWaiting = false;

  constructor(private readonly data: WriteData) {
    this.batches = batchesOf(data);
  }

  async open(given: Schema | undefined): Promise<void> {
    const own = (this.data as { schema?: Schema | (() => Promise<Schema>) } | null)?.schema;
    let schema = typeof own === "function" ? await own.call(this.data) : (own ?? given);
    schema ??= (this.batch = await this.nextBatch())?.schema;
    if (!schema)
      throw new ShardwiseError("OPTION_MISSING", "the data has no batch to take its columns from. Set schema.");
    if (!Array.isArray(schema.fields)) throw notData();
    this.fields = fieldsOf(schema);
  }

  /** Gives `undefined` at the end. */
  next(script: LoadScript, core: Core): Promise<PackedBatch | undefined> {
    return (this.turn = this.turn.then(() => this.nextSlice(script, core)));
  }

  /** A stream that is waiting for its next batch can be closed only after that has come. */
  async close(): Promise<void> {
    const closed = this.batches.return(undefined).catch(() => undefined);
    if (!this.isWaiting) await closed;
  }

  private async nextBatch(): Promise<RecordBatch | undefined> {
    this.isWaiting = true;
    const next = await this.batches.next().finally(() => (this.isWaiting = false));
    if (next.done) return undefined;
    if (!isBatch(next.value)) throw notData();
    const found = outline(fieldsOf(next.value.schema));
    if (this.fields.length === 0 || found === outline(this.fields)) return next.value;
    const problem = `a batch has the columns (${found}), and the data began with (${outline(this.fields)})`;
    throw new ShardwiseError("SCHEMA_MISMATCH", `${problem}. Give batches of one schema.`);
  }

  private async nextSlice({ columns, marks = [] }: LoadScript, core: Core): Promise<PackedBatch | undefined> {
    while (!this.batch || this.taken === this.batch.numRows) {
      this.batch = await this.nextBatch();
      this.taken = 0;
      if (!this.batch) return undefined;
    }
    const { children } = this.batch.data;
    const sent = [...marks, ...columns].map(({ index }) => children[index] as Data);
    const slice = core.cut(this.batch.numRows - this.taken, (rows) => new PackedBatch(sent, this.taken, rows));
    this.taken += slice.rows;
    return slice;
  }
}
