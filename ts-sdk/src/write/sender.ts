import type { Chunk, LoadTarget } from "../core/messages.js";
import { ErrorAt } from "../dialogue/connections.js";
import { type Connection, DriverError } from "../drivers/driver.js";

/** Loads chunks over one connection, each while the next is made. */
export class Sender {
  isBusy = false;
  /** Settles when the latest chunk is loaded. */
  done = Promise.resolve();
  private memory = new ArrayBuffer(0);

  constructor(
    readonly connection: Connection,
    private readonly onSent: (rows: number) => void,
  ) {}

  /** To be called when the one before is `done`. The chunk is copied. */
  send(target: LoadTarget, chunk: Chunk): void {
    const { length } = chunk.bytes;
    // New memory for each chunk would keep the collector busy.
    if (this.memory.byteLength < length) this.memory = new ArrayBuffer(length + (length >> 2));
    const bytes = new Uint8Array(this.memory, 0, length);
    bytes.set(chunk.bytes);
    this.isBusy = true;
    this.done = this.load(target, { bytes, rows: chunk.rows });
    // Its failure is reported when the next chunk waits for it.
    this.done.catch(() => undefined);
  }

  private async load(target: LoadTarget, chunk: Chunk): Promise<void> {
    try {
      await this.connection.load(target, chunk);
    } catch (error) {
      throw error instanceof DriverError ? new ErrorAt(target.endpoint, error) : error;
    }
    this.isBusy = false;
    this.onSent(chunk.rows);
  }
}
