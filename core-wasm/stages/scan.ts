import { BatchPool } from "../codecs/batch";
import { Decoder } from "../codecs/decoder";
import { REQUEST_INVALID } from "../errors/codes";
import { failFromCause } from "../errors/explain";
import { fail, failed, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";
import { NO_LIMIT } from "../pushdown/ordering";
import { MergeStage } from "./merge-stage";
import { afterDecoding, failBadReader, newDecoder } from "./partition-stage";
import { RowOrder } from "./row-order";
import { SortStage } from "./sort-stage";
import { Stage, Status } from "./stage";
import { Stream } from "./stream";
import { WindowStage } from "./window-stage";

/** With many partitions in one scan, each gets a share of the batch size, but no less than this. */
const SMALLEST_SHARE_BYTES = 16 * 1024;

/** A leaf of a scan. It tells the scan when it is the one that needs input, or has ended. */
class InputStage extends Stage {
  private hasReportedEnd: bool = false;

  constructor(
    readonly decoder: Decoder,
    readonly index: i32,
    readonly endpoint: Endpoint,
    readonly subject: string,
    private readonly scan: Scan,
  ) {
    super(decoder.batch);
  }

  protected fill(): Status {
    if (this.hasReportedEnd) return Status.Done;
    this.scan.current = this;
    const status = this.decoder.decode();
    const complaint = this.decoder.complaint;
    if (complaint) failFromCause(this.endpoint, this.subject, complaint);
    this.hasReportedEnd = status == Status.Done;
    return this.hasReportedEnd ? Status.InputEnded : status;
  }
}

/** The reading of one partition, or of several that must be combined. Bytes go in and batches come out. */
export class Scan extends Stream {
  /** The input that the latest status is about. */
  current: InputStage | null = null;
  private readonly inputs: InputStage[] = [];
  private readonly partitions: Stage[] = [];
  private readonly pool: BatchPool;
  private root: Stage | null = null;
  private sortKeys: i32 = 0;
  private error: Json | null = null;

  constructor(
    private readonly settings: Settings,
    inputCount: i32,
  ) {
    super();
    const bytes = settings.options.count("batchBytes");
    this.pool = new BatchPool(max(bytes / max(inputCount, 1), min(bytes, SMALLEST_SHARE_BYTES)));
  }

  addInput(reader: Json, endpoint: Endpoint, subject: string): void {
    const decoder = newDecoder(reader, subject, this.settings, this.pool);
    const input = new InputStage(decoder, this.inputs.length, endpoint, subject, this);
    this.inputs.push(input);
    this.partitions.push(afterDecoding(input, reader));
  }

  /** After the last `addInput`. */
  start(combiner: Json): void {
    const partitions = this.partitions;
    this.sortKeys = combiner.get("keys").length;
    if (partitions.length == 0 || (combiner.isNull && partitions.length > 1)) failBadReader();
    for (let i = 0; i < partitions.length; i++) {
      if (!partitions[i].batch.isLike(partitions[0].batch) || partitions[i].batch.columns.length < this.sortKeys)
        failBadReader();
    }
    if (failed()) return;
    this.current = this.inputs[0];
    this.root = combiner.isNull ? partitions[0] : this.combined(combiner);
  }

  get task(): i32 {
    return this.current!.index;
  }

  decoderAt(index: i32): Decoder | null {
    if (index < 0 || index >= this.inputs.length) return null;
    return this.inputs[index].decoder;
  }

  reserve(length: i32): i32 {
    return this.current!.decoder.reserve(length);
  }

  advance(length: i32): Status {
    if (this.error) return Status.Failed;
    if (!this.current!.decoder.receive(length)) fail(REQUEST_INVALID, "more bytes were given than were reserved.");
    const status = failed() ? Status.Failed : this.root!.next();
    this.error = takeFailure();
    return this.error ? Status.Failed : status;
  }

  describeBatch(): i32 {
    const batch = this.root!.batch;
    return batch.describe(batch.columns.length - this.sortKeys);
  }

  /** Frees the buffers. The result has the scan's error if it failed, and its warnings if not. */
  close(): Json {
    const warnings: string[][] = [];
    for (let i = 0; i < this.inputs.length; i++) {
      const decoder = this.inputs[i].decoder;
      const columns = decoder.batch.columns;
      for (let j = 0; j < columns.length; j++) warnings.push(columns[j].report.warnings());
      decoder.free();
    }
    this.pool.free();
    const error = this.error;
    return error ? Json.object().set("error", error) : Json.object().setTexts("warnings", warnings.flat());
  }

  private combined(combiner: Json): Stage {
    const offset = I64.parseInt(combiner.getText("offset"));
    const limit = I64.parseInt(combiner.getText("limit"));
    const order = new RowOrder(combiner.get("keys"));
    this.pool.batchBytes = this.settings.options.count("batchBytes");
    let inputs = this.partitions;
    if (this.sortKeys > 0 && combiner.getFlag("presorted")) {
      inputs = [new MergeStage(inputs, order)];
    } else if (this.sortKeys > 0) {
      inputs = [new SortStage(new WindowStage(inputs, 0, NO_LIMIT), order, limit == NO_LIMIT ? limit : offset + limit)];
    }
    return inputs.length == 1 && offset == 0 && limit == NO_LIMIT ? inputs[0] : new WindowStage(inputs, offset, limit);
  }
}
