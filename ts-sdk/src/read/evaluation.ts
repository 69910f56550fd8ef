import type { RecordBatch, Schema } from "apache-arrow";

import { copyBatch } from "../core/arrow.js";
import { type Core, ScanStatus } from "../core/core.js";
import { newCore } from "../core/load.js";
import type { Reader, ScanScript, Task } from "../core/messages.js";
import { Handover } from "./handover.js";
import { PartitionStream } from "./partition-stream.js";
import type { Planning } from "./planner.js";
import { Sessions } from "./sessions.js";

/** One run of a plan. Each worker takes a scan at a time: one partition, or all if they are combined. */
export class Evaluation {
  private readonly sessions: Sessions;
  private readonly batches = new Handover<RecordBatch>();
  private readonly scans: Task[][];

  constructor(
    private readonly planning: Planning,
    private readonly schema: Schema,
    private readonly warn: (message: string) => void,
  ) {
    this.sessions = new Sessions(planning);
    const readers = new Map(planning.readers.map((reader) => [reader.endpoint, reader]));
    const tasks = planning.plan.partitions.map((partition, index) => ({
      index,
      partition,
      reader: readers.get(partition.endpoint) as Reader,
    }));
    this.scans = planning.combiner ? [tasks] : tasks.map((task) => [task]);
  }

  async *run(signal?: AbortSignal): AsyncGenerator<RecordBatch> {
    signal?.throwIfAborted();
    const abort = (): void => this.fail(signal?.reason);
    signal?.addEventListener("abort", abort);
    const workers = Array.from({ length: Math.min(this.planning.plan.connections, this.scans.length) }, () =>
      this.work().catch((error: unknown) => this.fail(error)),
    );
    const done = Promise.all(workers).then(() => this.batches.finish());
    try {
      for (let batch = await this.batches.take(); batch; batch = await this.batches.take()) yield batch;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.batches.finish();
      await this.sessions.closeAll();
      await done;
    }
  }

  private fail(error: unknown): void {
    this.batches.fail(error);
    void this.sessions.closeAll();
  }

  private async work(): Promise<void> {
    const core = await newCore();
    for (let tasks = this.scans.shift(); tasks && !this.batches.isOver; tasks = this.scans.shift()) {
      for (const task of tasks) task.snapshot = await this.sessions.snapshotId(task);
      const { request, combiner } = this.planning;
      const { scripts } = core.call<{ scripts: ScanScript[] }>("openScan", { request, tasks, combiner });
      await this.sessions.checkMap(tasks[0] as Task, scripts[0] as ScanScript);
      await this.drive(core, tasks, scripts);
      for (const warning of core.call<{ warnings: string[] }>("closeScan").warnings) this.warn(warning);
    }
  }

  /** Does what the core asks until the scan is done or has failed, or nobody wants its rows. */
  private async drive(core: Core, tasks: Task[], scripts: ScanScript[]): Promise<void> {
    const streams: PartitionStream[] = [];
    const streamOf = async (index: number): Promise<PartitionStream> => {
      const script = scripts[index] as ScanScript;
      return (streams[index] ??= new PartitionStream(
        await this.sessions.acquire(tasks[index] as Task, script),
        script,
        (scan) => core.call("nextPage", { task: index, ...scan }),
      ));
    };
    // A merge needs them all, and the databases can then sort at the same time.
    if (this.planning.combiner?.presorted) for (const index of tasks.keys()) await streamOf(index);

    for (
      let status = core.advance();
      status !== ScanStatus.Done && status !== ScanStatus.Failed && !this.batches.isOver;
    ) {
      let chunk: Uint8Array | undefined;
      if (status === ScanStatus.BatchReady) {
        const description = core.batch();
        await this.batches.give(copyBatch(core.memory, description, this.schema));
      } else {
        const task = tasks[core.task()] as Task;
        const stream = await streamOf(core.task());
        if (status === ScanStatus.NeedsInput) chunk = await this.sessions.explained(task, "read", stream.next());
        else await stream.end().then(() => this.sessions.release(task, stream.connection));
      }
      status = core.advance(chunk);
    }
  }
}
