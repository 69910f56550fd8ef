import { type RecordBatch, type Schema, Table } from "apache-arrow";

import { arrowSchema } from "../core/arrow.js";
import type { DatabaseFiles } from "../core/messages.js";
import { logger } from "../dialogue/log.js";
import { emitWarning } from "../dialogue/request.js";
import type { Plan } from "../plan-types.js";
import { Evaluation } from "./evaluation.js";
import { type ReadOptions, toRequest } from "./options.js";
import { makePlan, type Planning } from "./planner.js";

/**
 * A read that has not started. Each iteration reads the source anew, and gives its rows as batches
 * in no set order, unless `orderBy` sets one. Leaving the loop early stops the read and closes its connections.
 */
export interface Scan extends AsyncIterable<RecordBatch> {
  plan(): Promise<Plan>;
  schema(): Promise<Schema>;
  /** Reads every row into memory. */
  toTable(): Promise<Table>;
}

/** @internal */
export class PlannedScan implements Scan {
  // Private to JavaScript too, so that logging a scan cannot print the password.
  readonly #options: ReadOptions;
  #planning: Promise<Planning> | undefined;

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  async plan(): Promise<Plan> {
    const { core, plan } = await this.planning();
    const toString = (): string => core.call<{ text: string }>("planText", { plan }).text;
    return Object.defineProperty(structuredClone(plan), "toString", { value: toString });
  }

  /** The request with its answers and its plan, from which the same plan can be made again. */
  async saved(): Promise<object> {
    const { core, request, answers } = await this.planning();
    return core.call<object>("savePlan", { request, answers });
  }

  async databaseFiles(): Promise<DatabaseFiles[]> {
    return (await this.planning()).files;
  }

  async schema(): Promise<Schema> {
    return arrowSchema((await this.planning()).plan.schema);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RecordBatch> {
    const planning = await this.planning();
    const { signal, onWarning = emitWarning } = this.#options;
    const warned = new Set<string>();
    const warnOnce = (message: string): void => {
      if (!warned.has(message)) onWarning(message);
      warned.add(message);
    };
    planning.plan.warnings.forEach(warnOnce);
    yield* new Evaluation(planning, await this.schema(), warnOnce).run(signal);
  }

  async toTable(): Promise<Table> {
    const batches: RecordBatch[] = [];
    for await (const batch of this) batches.push(batch);
    return new Table(await this.schema(), batches);
  }

  /** A plan is kept, and a failure is not, so that a later call tries again. */
  private async planning(): Promise<Planning> {
    this.#planning ??= makePlan(toRequest(this.#options), this.#options.signal, logger(this.#options.onLog));
    try {
      return await this.#planning;
    } catch (error) {
      this.#planning = undefined;
      throw error;
    }
  }
}

/** Prepares to read a table or a query, in parallel where that is safe and pays. */
export function read(options: ReadOptions): Scan {
  return new PlannedScan(options);
}

/** What `read` would do with these options. It asks the database, and moves no rows. */
export function plan(options: ReadOptions): Promise<Plan> {
  return read(options).plan();
}
