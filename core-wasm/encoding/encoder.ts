import { Scratch } from "../codecs/scratch";
import { LIMIT_EXCEEDED, REQUEST_INVALID } from "../errors/codes";
import { fail, failed, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { RowScreen } from "../rejects/row-screen";
import { Router } from "../routing/router";
import { SHARD_MAP, ShardMapRouter } from "../routing/shard-map";
import { Status } from "../stages/stage";
import { Chunks } from "./chunks";
import { ColumnEncoder, MOST_CHUNK_BYTES } from "./column-encoder";
import { Field, Format, OVERHEAD_BYTES, putBytes } from "./formats/format";
import { KineticaRecordsFormat } from "./formats/kinetica-records";
import { PostgresCopyFormat } from "./formats/postgres-copy";
import { TabSeparatedFormat } from "./formats/tab-separated";
import { TaggedRowsFormat } from "./formats/tagged-rows";
import { Input } from "./input";
import { Layout } from "./layout";
import { Slicer } from "./slicer";

function routerOf(rule: Json, fields: Field[], targets: i32): Router {
  if (rule.getText("method") == SHARD_MAP) return new ShardMapRouter(rule, fields, targets);
  return Router.of(rule, fields, targets);
}

function formatOf(script: Json): Format {
  const name = script.get("targets").at(0).getText("format");
  if (name == "kinetica-insert") return new KineticaRecordsFormat(script);
  if (name == "postgres-copy") return new PostgresCopyFormat();
  if (name == "tab-separated") return new TabSeparatedFormat();
  return new TaggedRowsFormat();
}

/** Turns batches into chunks. A chunk has whole rows for one table, and is all that one statement loads. */
export class Encoder {
  readonly slicer: Slicer;
  private readonly format: Format;
  private readonly columns: ColumnEncoder[];
  private readonly fields: StaticArray<Field>;
  private readonly chunks: Chunks;
  private readonly router: Router | null;
  private readonly screen: RowScreen | null;
  private readonly table: string;
  private readonly input: Input = new Input();
  /** Where a row is written before it is known to fit its chunk. */
  private readonly row: Scratch = new Scratch();
  private isEnding: bool = false;
  private error: Json | null = null;

  constructor(script: Json) {
    const targets = script.get("targets");
    const format = formatOf(script);
    const columns = script.get("columns");
    const fields: Field[] = [];
    const encoders: ColumnEncoder[] = [];
    for (let i = 0; i < columns.length; i++) {
      const layout = Layout.parse(columns.at(i).getText("type"));
      if (!layout) continue;
      encoders.push(new ColumnEncoder(columns.at(i), layout, format, script.has("marks")));
      fields.push(encoders[encoders.length - 1].field);
    }
    this.slicer = new Slicer(script.getInteger("sliceBytes"), columns.length);
    this.format = format;
    this.columns = encoders;
    this.fields = StaticArray.fromArray(fields);
    this.chunks = new Chunks(format, targets.length, script.getInteger("chunkBytes"));
    this.router = script.has("rule") ? routerOf(script.get("rule"), fields, targets.length) : null;
    this.screen = script.has("marks") ? new RowScreen(script.getInteger("mostRejects")) : null;
    this.table = script.getText("table");
    const hasAll = targets.length > 0 && fields.length > 0 && fields.length == columns.length;
    if (!hasAll || !format.takes(fields)) fail(REQUEST_INVALID, "the load is not one that the core gave.");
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
    if (this.screen) counts.set("rejected", this.screen!.rejected);
    const error = this.error;
    return error ? Json.object().set("error", error) : counts.set("extents", extents);
  }

  private encode(length: i32): void {
    const rows = this.input.open(length);
    const screen = this.screen;
    if (screen) screen.open(this.input, rows);
    let most: i64 = OVERHEAD_BYTES + <i64>rows * this.format.extraRowBytes;
    for (let i = 0; i < this.columns.length && !failed(); i++) most += this.columns[i].take(this.input, rows);
    if (most + this.chunks.pendingBytes > MOST_CHUNK_BYTES)
      fail(LIMIT_EXCEEDED, "a batch or a row is too large. Lower batchBytes, or split the row.");
    for (let i = 0; i < this.columns.length && screen && !failed(); i++) this.columns[i].report(screen);
    if (screen) screen.settle();
    if (failed() || rows == 0) return;
    if (this.router || (screen !== null && !screen.passesAll)) this.putOneByOne(rows, <i32>most);
    else this.putAll(rows, <i32>most);
  }

  private putAll(rows: i32, most: i32): void {
    this.chunks.grow(0, this.format.putRows(this.chunks.room(0, most), this.fields, rows), rows);
  }

  /** Room for the whole batch in each of a thousand chunks would be too much, so each row is copied. */
  private putOneByOne(rows: i32, most: i32): void {
    const router = this.router;
    const screen = this.screen;
    const place = this.row.reserve(most);
    for (let row = 0; row < rows; row++) {
      if (screen && !screen.passes(row)) continue;
      const shard = router ? router.shardOf(row, this.table) : 0;
      if (shard < 0) return;
      const length = this.format.putRow(place, this.fields, row) - place;
      this.chunks.grow(shard, putBytes(this.chunks.room(shard, length), place, length), 1);
    }
  }
}
