import type { RecordBatch, Schema } from "apache-arrow";

import { copyBatch } from "../core/arrow.js";
import { type Core, ScanStatus } from "../core/core.js";
import { newCore } from "../core/load.js";
import type { Reader, ScanScript, Stage } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError } from "../drivers/driver.js";
import type { PlanPartition } from "../plan-types.js";
import { causeOf, Connections } from "./connections.js";
import { Handover } from "./handover.js";
import type { Planning } from "./planner.js";

interface Task {
  index: number;
  partition: PlanPartition;
  reader: Reader;
}

/** A connection that is set up to read one endpoint's partitions. */
interface Session {
  endpoint: string;
  connection: Connection;
}

interface Snapshot {
  id: string;
  holder?: Connection;
}

/** One run of a plan: its workers, their connections and the snapshots that they share. */
export class Evaluation {
  private readonly connections: Connections;
  private readonly batches = new Handover<RecordBatch>();
  private readonly snapshots = new Map<string, Promise<Snapshot>>();
  private readonly tasks: Task[];
  private readonly unfinished: Set<Task>;

  constructor(
    private readonly planning: Planning,
    private readonly schema: Schema,
    private readonly warn: (message: string) => void,
  ) {
    this.connections = new Connections(planning.core, planning.request);
    const readers = new Map(planning.readers.map((reader) => [reader.endpoint, reader]));
    this.tasks = planning.plan.partitions.map((partition, index) => ({
      index,
      partition,
      reader: readers.get(partition.endpoint) as Reader,
    }));
    this.unfinished = new Set(this.tasks);
  }

  async *run(signal?: AbortSignal): AsyncGenerator<RecordBatch> {
    signal?.throwIfAborted();
    const abort = (): void => this.fail(signal?.reason);
    signal?.addEventListener("abort", abort);
    const workers = Array.from({ length: this.planning.plan.connections }, () =>
      this.work().catch((error: unknown) => this.fail(error)),
    );
    const done = Promise.all(workers).then(() => this.batches.finish());
    try {
      for (let batch = await this.batches.take(); batch; batch = await this.batches.take()) yield batch;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.batches.finish();
      await this.connections.closeAll();
      await done;
    }
  }

  private fail(error: unknown): void {
    this.batches.fail(error);
    void this.connections.closeAll();
  }

  private async work(): Promise<void> {
    const core = await newCore();
    let session: Session | undefined;
    for (let task = this.tasks.shift(); task && !this.batches.isOver; task = this.tasks.shift()) {
      const { endpoint } = task.partition;
      if (session && session.endpoint !== endpoint) await this.connections.close(session.connection);
      const snapshot = await this.snapshot(task);
      const script = core.call<ScanScript>("openScan", {
        request: this.planning.request,
        ...task,
        snapshot: snapshot.id,
      });
      if (session?.endpoint !== endpoint)
        session = { endpoint, connection: await this.prepare(task, script.setup, "read") };

      await this.explained(task, "read", this.decode(core, session.connection, script));
      session.connection.endScan();
      this.unfinished.delete(task);
      const isLast = ![...this.unfinished].some((other) => other.reader === task.reader);
      if (isLast && snapshot.holder) await this.connections.close(snapshot.holder);
    }
    if (session) await this.connections.close(session.connection);
  }

  private async decode(core: Core, connection: Connection, script: ScanScript): Promise<void> {
    for await (const chunk of connection.scan(script)) {
      let status = core.advance(chunk);
      for (; status === ScanStatus.BatchReady && !this.batches.isOver; status = core.advance()) {
        const description = core.batch();
        await this.batches.give(copyBatch(core.memory, description, this.schema));
      }
      if (status === ScanStatus.NeedsInput && !this.batches.isOver) continue;
      const { warnings } = core.call<{ warnings: string[] }>("closeScan");
      for (const warning of warnings) this.warn(warning);
      if (status !== ScanStatus.Done) break;
      return;
    }
    throw new DriverError(CONNECTION_FAILURE, "the rows ended early");
  }

  /** The first of an endpoint's tasks exports the snapshot, and the others wait for it. */
  private snapshot(task: Task): Promise<Snapshot> {
    const { endpoint } = task.partition;
    const snapshot = this.snapshots.get(endpoint) ?? this.exportSnapshot(task);
    this.snapshots.set(endpoint, snapshot);
    return snapshot;
  }

  private async exportSnapshot(task: Task): Promise<Snapshot> {
    const script = task.reader.snapshot;
    if (!script) return { id: "" };
    const holder = await this.prepare(task, script.setup, "snapshot");
    const [row] = await this.explained(task, "snapshot", holder.rows(script.sql));
    return { id: String(Object.values(row ?? {})[0]), holder };
  }

  private async prepare(task: Task, setup: string[], stage: Stage): Promise<Connection> {
    const connection = await this.explained(task, "connect", this.connections.connect(task.partition.endpoint));
    for (const sql of setup) await this.explained(task, stage, connection.execute(sql));
    return connection;
  }

  /** Has the core turn a driver's error into a coded one. */
  private async explained<Result>(task: Task, stage: Stage, work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      const { core, request } = this.planning;
      const { reader, index } = task;
      return core.call<never>("explainFailure", { request, reader, index, cause: causeOf(error, stage) });
    }
  }
}
