import { Scratch } from "../codecs/scratch";
import { LIMIT_EXCEEDED, REQUEST_INVALID } from "../errors/codes";
import { fail, failed, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Router } from "../routing/router";
import { Status } from "../stages/stage";
import { DataType } from "../types/data-type";
import { Chunks } from "./chunks";
import { Extent } from "./extent";
import { Field, Format, putBytes } from "./formats/format";
import { PostgresCopyFormat } from "./formats/postgres-copy";
import { TabSeparatedFormat } from "./formats/tab-separated";
import { TaggedRowsFormat } from "./formats/tagged-rows";
import { Input } from "./input";
import { Layout } from "./layout";
import { Destination } from "./passes/pass";
import { Pipeline } from "./pipeline";
import { Shape } from "./shape";
import { LONGEST_TEXT } from "./text";
import { Values } from "./values";

/** The most that a format adds to a value, to a list, or around a chunk's rows. */
const OVERHEAD_BYTES = LONGEST_TEXT + 24;

const MOST_CHUNK_BYTES = 640 * 1024 * 1024;

function formatNamed(name: string): Format {
  if (name == "postgres-copy") return new PostgresCopyFormat();
  if (name == "tab-separated") return new TabSeparatedFormat();
  return new TaggedRowsFormat();
}

function inLists(leaf: Values, depth: i32): Values {
  if (depth == 0) return leaf;
  const list = new Values(DataType.list(leaf.type));
  list.child = inLists(leaf, depth - 1);
  return list;
}

/** One column's way from the input to the format. */
class ColumnEncoder {
  readonly field: Field;
  readonly pipeline: Pipeline;
  readonly extent: Extent;
  private readonly leaf: Values;
  private readonly root: Values;

  constructor(
    json: Json,
    private readonly layout: Layout,
    private readonly format: Format,
  ) {
    const destination = new Destination(
      Shape.fromJson(json.get("shape")),
      json.getText("subject"),
      json.getText("advice"),
    );
    const leaf = new Values(layout.type);
    const root = inLists(leaf, layout.depth);
    const extent = new Extent();
    this.leaf = leaf;
    this.root = root;
    this.extent = extent;
    this.pipeline = new Pipeline(layout, destination, json.getFlag("measured") ? extent : null);
    this.field = new Field(destination, root);
    this.field.kind = format.kindOf(new Values(this.pipeline.type), this.field);
  }

  /** Takes the column's part of a batch. Returns the most bytes that it can become. */
  take(input: Input, rows: i32): i64 {
    let bytes: i64 = 0;
    let parent: Values | null = null;
    let values = this.root;
    for (let level = 0; level < this.layout.depth; level++) {
      parent = values;
      values = values.child!;
    }
    if (parent) parent.child = this.leaf;
    input.next(this.root, this.layout, rows);
    if (failed()) return 0;
    if (<i64>this.leaf.length * OVERHEAD_BYTES > MOST_CHUNK_BYTES) return MOST_CHUNK_BYTES;
    const result = this.pipeline.run(this.leaf);
    if (failed()) return 0;
    if (parent) parent.child = result;
    else this.field.values = result;
    if (parent) bytes += <i64>rows * OVERHEAD_BYTES;
    if (result.type.isBytes) bytes += <i64>result.totalSize * this.format.growth;
    return bytes + <i64>result.length * OVERHEAD_BYTES;
  }
}

/** Turns batches into chunks. A chunk has whole rows for one table, and is all that one statement loads. */
export class Encoder {
  private readonly format: Format;
  private readonly columns: ColumnEncoder[];
  private readonly fields: StaticArray<Field>;
  private readonly chunks: Chunks;
  private readonly router: Router | null;
  private readonly table: string;
  private readonly input: Input = new Input();
  /** Where a row is written before it is known to fit its chunk. */
  private readonly row: Scratch = new Scratch();
  private isEnding: bool = false;
  private error: Json | null = null;

  constructor(script: Json) {
    const targets = script.get("targets");
    const format = formatNamed(targets.at(0).getText("format"));
    const columns = script.get("columns");
    const fields: Field[] = [];
    const encoders: ColumnEncoder[] = [];
    for (let i = 0; i < columns.length; i++) {
      const layout = Layout.parse(columns.at(i).getText("type"));
      if (!layout) continue;
      encoders.push(new ColumnEncoder(columns.at(i), layout, format));
      fields.push(encoders[encoders.length - 1].field);
    }
    this.format = format;
    this.columns = encoders;
    this.fields = StaticArray.fromArray(fields);
    this.chunks = new Chunks(format, targets.length, script.getInteger("chunkBytes"));
    this.router = script.has("rule") ? Router.of(script.get("rule"), fields, targets.length) : null;
    this.table = script.getText("table");
    const hasAll = targets.length > 0 && fields.length > 0 && fields.length == columns.length;
    if (!hasAll || fields.some((field) => field.kind < 0))
      fail(REQUEST_INVALID, "the load is not one that the core gave.");
  }

  /** The place of the ready chunk's length, number of rows and target, which its bytes follow. */
  get chunk(): i32 {
    return this.chunks.readyPlace;
  }

  reserve(length: i32): i32 {
    return this.input.reserve(length);
  }

  /** Takes a batch of `length` bytes. With 0, it gives what it still has. */
  advance(length: i32): Status {
    this.chunks.forgetReady();
    this.isEnding = length == 0;
    if (!this.error && length != 0) this.encode(length);
    if (!this.error) this.error = takeFailure();
    return this.next();
  }

  /** One batch can fill the chunks of several tables. */
  next(): Status {
    if (this.error) return Status.Failed;
    return this.chunks.makeReady(this.isEnding) ? Status.BatchReady : Status.NeedsInput;
  }

  /** Frees the buffers. The result has the error if a value was refused, and what was loaded if not. */
  close(): Json {
    const extents = Json.list();
    for (let i = 0; i < this.columns.length; i++) {
      extents.push(this.columns[i].extent.toJson());
      this.columns[i].pipeline.free();
    }
    this.input.free();
    this.row.free();
    const counts = this.chunks.close();
    const error = this.error;
    return error ? Json.object().set("error", error) : counts.set("extents", extents);
  }

  private encode(length: i32): void {
    const rows = this.input.open(length);
    let most: i64 = OVERHEAD_BYTES;
    for (let i = 0; i < this.columns.length && !failed(); i++) most += this.columns[i].take(this.input, rows);
    if (most + this.chunks.pendingBytes > MOST_CHUNK_BYTES)
      fail(LIMIT_EXCEEDED, "a batch or a row is too large. Lower batchBytes, or split the row.");
    if (failed() || rows == 0) return;
    const router = this.router;
    if (router) this.putRouted(router, rows, <i32>most);
    else this.putAll(rows, <i32>most);
  }

  private putAll(rows: i32, most: i32): void {
    let at = this.chunks.room(0, most);
    for (let row = 0; row < rows; row++) at = this.format.putRow(at, this.fields, row);
    this.chunks.grow(0, at, rows);
  }

  /** Room for the whole batch in each of a thousand chunks would be too much, so each row is copied. */
  private putRouted(router: Router, rows: i32, most: i32): void {
    const place = this.row.reserve(most);
    for (let row = 0; row < rows; row++) {
      const shard = router.shardOf(row, this.table);
      if (shard < 0) return;
      const length = this.format.putRow(place, this.fields, row) - place;
      this.chunks.grow(shard, putBytes(this.chunks.room(shard, length), place, length), 1);
    }
  }
}
