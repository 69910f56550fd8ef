import type { ScanScript, Stage, Task } from "../core/messages.js";
import { causeOf, Connections } from "../dialogue/connections.js";
import type { Connection } from "../drivers/driver.js";
import type { Planning } from "./planner.js";

interface Snapshot {
  id: string;
  holder?: Connection;
}

/** The connections of one run of a plan, set up for its partitions, and the snapshots that they share. */
export class Sessions {
  private readonly connections: Connections;
  private readonly snapshots = new Map<string, Promise<Snapshot>>();
  /** By endpoint: the connections that are set up and free, and the partitions that have not started or ended. */
  private readonly idle = new Map<string, Connection[]>();
  private readonly unstarted = new Map<string, number>();
  private readonly unfinished = new Map<string, number>();

  constructor(private readonly planning: Planning) {
    this.connections = new Connections(planning.core, planning.request, planning.log);
    for (const { endpoint } of planning.plan.partitions) {
      add(this.unstarted, endpoint, 1);
      add(this.unfinished, endpoint, 1);
    }
  }

  /** The first of an endpoint's tasks exports the snapshot, and the others wait for it. */
  async snapshotId(task: Task): Promise<string> {
    const { endpoint } = task.partition;
    const snapshot = this.snapshots.get(endpoint) ?? this.exportSnapshot(task);
    this.snapshots.set(endpoint, snapshot);
    return (await snapshot).id;
  }

  async acquire(task: Task, { setup, guard }: ScanScript): Promise<Connection> {
    add(this.unstarted, task.partition.endpoint, -1);
    const connection = this.idle.get(task.partition.endpoint)?.pop() ?? (await this.open(task, setup, "read"));
    for (const sql of guard) await this.explained(task, "read", connection.execute(sql));
    return connection;
  }

  async checkMap(task: Task, { mapCheck }: ScanScript): Promise<void> {
    if (mapCheck) await this.connections.close(await this.open(task, mapCheck.setup, "map", mapCheck.endpoint));
  }

  /** A connection that is kept also keeps its lock on the table, and so never queues behind a TRUNCATE. */
  async release(task: Task, connection: Connection): Promise<void> {
    const { endpoint } = task.partition;
    const idle = [...(this.idle.get(endpoint) ?? []), connection];
    const spare = idle.splice(this.unstarted.get(endpoint) ?? 0);
    this.idle.set(endpoint, idle);
    const holder = add(this.unfinished, endpoint, -1) === 0 ? (await this.snapshots.get(endpoint))?.holder : undefined;
    await Promise.all([...spare, ...(holder ? [holder] : [])].map((unused) => this.connections.close(unused)));
  }

  closeAll(): Promise<void> {
    return this.connections.closeAll();
  }

  /** Has the core turn a driver's error into a coded one. */
  async explained<Result>(task: Task, stage: Stage, work: Promise<Result>, endpoint?: string): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      const { core, request } = this.planning;
      return core.call<never>("explainFailure", { request, task, endpoint, cause: causeOf(error, stage) });
    }
  }

  private async exportSnapshot(task: Task): Promise<Snapshot> {
    const script = task.reader.snapshot;
    if (!script) return { id: "" };
    const holder = await this.open(task, script.setup, "snapshot");
    const [row] = await this.explained(task, "snapshot", holder.rows(script.sql));
    return { id: String(Object.values(row ?? {})[0]), holder };
  }

  private async open(
    task: Task,
    setup: string[],
    stage: Stage,
    endpoint = task.partition.endpoint,
  ): Promise<Connection> {
    const connection = await this.explained(task, "connect", this.connections.connect(endpoint), endpoint);
    for (const sql of setup) await this.explained(task, stage, connection.execute(sql), endpoint);
    return connection;
  }
}

function add(counts: Map<string, number>, key: string, step: number): number {
  const count = (counts.get(key) ?? 0) + step;
  counts.set(key, count);
  return count;
}
