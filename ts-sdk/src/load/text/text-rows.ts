import type { RecordBatch, Schema } from "apache-arrow";

import { arrowSchema, copyBatch } from "../../core/arrow.js";
import { type Core, ScanStatus } from "../../core/core.js";
import { newCore } from "../../core/load.js";
import type { Detector } from "../detector.js";
import { type FilePlan, type FoundRow, type Layout, MARKS, type Rows } from "../messages.js";
import { RecordCache } from "./record-cache.js";

interface Again {
  encoding?: string;
  checksDoubles?: boolean;
}

/** A CSV or JSON file. The core sees all of it once to choose the types, and again to make the rows. */
export class TextRows implements Rows {
  plan: FilePlan = { columns: [] };
  private cache: RecordCache;

  constructor(
    private readonly detector: Detector,
    public layout: Layout,
  ) {
    this.cache = new RecordCache(detector.input, layout);
  }

  get schema(): Schema {
    const fields = [...this.plan.columns.map((column) => ({ ...column, nullable: true })), ...MARKS];
    return arrowSchema(fields as Parameters<typeof arrowSchema>[0]);
  }

  async survey({ encoding, checksDoubles }: Again = {}): Promise<void> {
    if (encoding) {
      await this.cache.close();
      this.layout = await this.detector.sniff(encoding);
      this.cache = new RecordCache(this.detector.input, this.layout);
    }
    const surveys = [await this.resultOf({ pass: "survey", checksDoubles })];
    const files = [{ layout: this.layout, surveys }];
    const { plan, again = [] } = this.detector.call<{ plan?: FilePlan; again?: Again[] }>("planFiles", { files });
    if (plan) this.plan = plan;
    else await this.survey(again[0]);
  }

  async *batches(): AsyncGenerator<RecordBatch> {
    // A write that has failed may leave this pass running while the next one starts.
    const core = await newCore();
    const { schema } = this;
    const ready = this.pass(core, { pass: "rows", columns: this.plan.columns, part: this.plan.parts?.[0] });
    for await (const description of ready) yield copyBatch(core.memory, description, schema);
    core.call("closeScan");
  }

  async find(origins: string[]): Promise<FoundRow[]> {
    return (await this.resultOf<{ found: FoundRow[] }>({ pass: "find", origins, part: this.plan.parts?.[0] })).found;
  }

  close(): Promise<void> {
    return this.cache.close();
  }

  private async resultOf<Result>(members: object): Promise<Result> {
    const { core } = this.detector;
    // Such a pass has no batch.
    await this.pass(core, members).next();
    return core.call<Result>("closeScan");
  }

  /** Gives the place of each batch. */
  private async *pass(core: Core, members: object): AsyncGenerator<number> {
    const { signal } = this.detector;
    core.call("openPass", { ...this.detector.members, ...members, layout: this.layout });
    let status = ScanStatus.NeedsInput;
    for await (const records of this.cache.records()) {
      signal?.throwIfAborted();
      // It is tested here and not at the end, since the cache is whole only if it is read past its last chunk.
      if (status !== ScanStatus.NeedsInput) break;
      for (status = core.advance(records); status === ScanStatus.BatchReady; status = core.advance())
        yield core.batch();
    }
  }
}
