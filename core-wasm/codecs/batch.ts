import { release, resize } from "./buffer";
import { ColumnBuilder } from "./column-builder";

/** The 32-bit words that describe one array to the host. */
const WORDS_PER_ARRAY = 6;
/** Bounds a batch that has no columns, or only booleans. */
const MOST_ROWS = 1 << 20;

function arrayCount(builder: ColumnBuilder): i32 {
  const child = builder.child;
  return child ? 1 + arrayCount(child) : 1;
}

function describeArray(builder: ColumnBuilder, length: i32, entry: i32): i32 {
  const child = builder.child;
  const isBytes = builder.type.isBytes;
  store<i32>(entry, length);
  store<i32>(entry, builder.nullCount(length), 4);
  store<i32>(entry, builder.validity, 8);
  store<i32>(entry, builder.hasOffsets ? builder.values : 0, 12);
  store<i32>(entry, isBytes ? builder.data : builder.values, 16);
  store<i32>(entry, child ? 0 : isBytes ? builder.offset(length) : builder.byteSize(length), 20);
  const next = entry + WORDS_PER_ARRAY * 4;
  return child ? describeArray(child, builder.offset(length), next) : next;
}

/** The rows decoded so far. It is full at `maxBytes`, which only its last row can pass. */
@final
export class Batch {
  rows: i32 = 0;
  private capacity: i32 = 0;
  fixedRowBytes: i32 = 0;
  /** How many more bytes certainly fit. The true size is added up only when this runs out. */
  room: i32;
  private description: i32 = 0;

  constructor(
    readonly columns: StaticArray<ColumnBuilder>,
    private readonly maxBytes: i32,
    private readonly maxRows: i32,
    private readonly pool: BatchPool,
  ) {
    this.room = maxBytes;
    for (let i = 0; i < columns.length; i++) this.fixedRowBytes += max(columns[i].type.width, 1);
  }

  /** Makes room for `count` rows from the index `rows` on. */
  reserve(count: i32): void {
    if (this.rows + count <= this.capacity) return;
    this.capacity = i32.MAX_VALUE;
    for (let i = 0; i < this.columns.length; i++) {
      this.columns[i].reserve(this.rows + count);
      this.capacity = min(this.capacity, this.columns[i].capacity);
    }
  }

  /** Keeps `count` written rows, whose text and lists took at most `bytes`. Returns whether it is full. */
  keep(count: i32, bytes: i32): bool {
    this.rows += count;
    this.room -= count * this.fixedRowBytes + bytes;
    if (this.room <= 0) this.room = this.maxBytes - this.byteSize();
    return this.room <= 0 || this.rows >= this.maxRows;
  }

  /** Adds a row of another batch: its columns at `picked`, or its first ones. Returns whether it is full. */
  append(source: Batch, row: i32, picked: i32[] | null): bool {
    let bytes = 0;
    this.reserve(1);
    for (let i = 0; i < this.columns.length; i++) {
      bytes += this.columns[i].putCopy(this.rows, source.columns[picked ? picked[i] : i], row);
    }
    return this.keep(1, bytes);
  }

  /** An empty batch with the columns at `picked`, or with all of them. */
  withColumns(picked: i32[] | null, maxBytes: i32 = this.pool.batchBytes, maxRows: i32 = MOST_ROWS): Batch {
    const builders: ColumnBuilder[] = [];
    const count = picked ? picked.length : this.columns.length;
    for (let i = 0; i < count; i++) {
      const model = this.columns[picked ? picked[i] : i];
      builders.push(new ColumnBuilder(model.type, model.report));
    }
    return this.pool.add(builders, maxBytes, maxRows);
  }

  isLike(other: Batch): bool {
    for (let i = 0; i < this.columns.length && i < other.columns.length; i++) {
      if (!this.columns[i].type.equals(other.columns[i].type)) return false;
    }
    return this.columns.length == other.columns.length;
  }

  clear(): void {
    for (let i = 0; i < this.columns.length; i++) this.columns[i].clear(this.rows);
    this.rows = 0;
    this.room = this.maxBytes;
  }

  byteSize(): i32 {
    let bytes = 0;
    for (let i = 0; i < this.columns.length; i++) bytes += this.columns[i].byteSize(this.rows);
    return bytes;
  }

  /** Lays out the first `count` columns for the host, as docs/wasm-boundary.md says. */
  describe(count: i32): i32 {
    let arrays = 0;
    for (let i = 0; i < count; i++) arrays += arrayCount(this.columns[i]);
    if (this.description == 0) this.description = resize(0, (1 + arrays * WORDS_PER_ARRAY) * 4);
    store<i32>(this.description, this.rows);
    for (let i = 0, entry = this.description + 4; i < count; i++) {
      entry = describeArray(this.columns[i], this.rows, entry);
    }
    return this.description;
  }

  free(): void {
    for (let i = 0; i < this.columns.length; i++) this.columns[i].free();
    release(this.description);
  }
}

/** The batches of one scan, whose buffers are freed together. */
export class BatchPool {
  private readonly batches: Batch[] = [];

  constructor(public batchBytes: i32) {}

  add(builders: ColumnBuilder[], maxBytes: i32 = this.batchBytes, maxRows: i32 = MOST_ROWS): Batch {
    const batch = new Batch(StaticArray.fromArray(builders), maxBytes, maxRows, this);
    this.batches.push(batch);
    return batch;
  }

  free(): void {
    for (let i = 0; i < this.batches.length; i++) this.batches[i].free();
  }
}
