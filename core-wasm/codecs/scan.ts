import { REQUEST_INVALID } from "../errors/codes";
import { failFromCause } from "../errors/explain";
import { fail, failed, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";
import { DataType } from "../types/data-type";
import { Batch } from "./batch";
import { ColumnBuilder, ColumnReport } from "./column-builder";
import { Decoder, Status } from "./decoder";
import { CopyDecoder } from "./postgres-copy/copy-decoder";
import { assignCopyWire } from "./postgres-copy/fields";
import { TaggedRowsDecoder, taggedWire } from "./tagged-rows";

function newBuilder(column: Json, source: string, isCopy: bool, settings: Settings): ColumnBuilder | null {
  const type = DataType.parse(column.getText("type"));
  if (!type) return null;
  const nullsMisfits = settings.options.text("unrepresentable") == "null";
  const builder = new ColumnBuilder(type, new ColumnReport(column.getText("name"), source, nullsMisfits));
  builder.converted = column.getFlag("converted");
  if (!isCopy) builder.wire = taggedWire(column.getText("wire"));
  if (isCopy ? assignCopyWire(builder, column.getText("wire")) : builder.wire >= 0) return builder;
  builder.free();
  return null;
}

function newDecoder(reader: Json, source: string, settings: Settings): Decoder {
  const isCopy = settings.dialect.wireFormat == "postgres-copy";
  const columns = reader.get("columns");
  const builders: ColumnBuilder[] = [];
  for (let i = 0; i < columns.length; i++) {
    const builder = newBuilder(columns.at(i), source, isCopy, settings);
    if (builder) builders.push(builder);
    else fail(REQUEST_INVALID, "the partition's reader is not one that the core gave.");
  }
  const batch = new Batch(StaticArray.fromArray(builders), settings.options.count("batchBytes"));
  if (isCopy) return new CopyDecoder(batch);
  return new TaggedRowsDecoder(batch);
}

/** The reading of one partition: bytes go in, batches come out, and it ends as done or as failed. */
export class Scan {
  private readonly decoder: Decoder;
  private status: Status = Status.NeedsInput;
  private ended: bool = false;
  private error: Json | null = null;

  constructor(
    reader: Json,
    private readonly subject: string,
    private readonly endpoint: Endpoint,
    settings: Settings,
  ) {
    this.decoder = newDecoder(reader, subject, settings);
  }

  reserve(length: i32): i32 {
    return this.decoder.reserve(length);
  }

  advance(length: i32): Status {
    if (this.status == Status.Failed) return this.status;
    if (this.status == Status.BatchReady) this.decoder.batch.clear();
    if (!this.decoder.receive(length)) fail(REQUEST_INVALID, "more bytes were given than were reserved.");
    this.status = this.ended || failed() ? Status.Done : this.decoder.decode();

    const complaint = this.decoder.complaint;
    if (complaint) failFromCause(this.endpoint, this.subject, complaint);
    this.error = takeFailure();
    if (this.error) this.status = Status.Failed;
    if (this.status == Status.Done) {
      this.ended = true;
      if (this.decoder.batch.rows > 0) this.status = Status.BatchReady;
    }
    return this.status;
  }

  describeBatch(): i32 {
    const batch = this.decoder.batch;
    return batch.describe(batch.columns.length);
  }

  /** Frees the buffers. The result has the scan's error if it failed, and its warnings if not. */
  close(): Json {
    const columns = this.decoder.batch.columns;
    let warnings: string[] = [];
    for (let i = 0; i < columns.length; i++) warnings = warnings.concat(columns[i].report.warnings());
    this.decoder.free();
    const error = this.error;
    return error ? Json.object().set("error", error) : Json.object().setTexts("warnings", warnings);
  }
}
