import type { ScanScript } from "../core/messages.js";
import { type Connection, CONNECTION_FAILURE, DriverError, type NextPage } from "../drivers/driver.js";

/** The bytes of one partition's statement, which is sent as soon as the stream is made. */
export class PartitionStream {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private first: Promise<IteratorResult<Uint8Array>> | undefined;

  constructor(
    readonly connection: Connection,
    script: ScanScript,
    nextPage: NextPage,
  ) {
    this.chunks = connection.scan(script, nextPage)[Symbol.asyncIterator]();
    this.first = this.chunks.next();
    // Its failure is reported by `next`, if anyone still wants the rows.
    this.first.catch(() => undefined);
  }

  async next(): Promise<Uint8Array> {
    const pending = this.first ?? this.chunks.next();
    this.first = undefined;
    const result = await pending;
    if (result.done) throw new DriverError(CONNECTION_FAILURE, "the rows ended early");
    return result.value;
  }

  /** After the core has seen the last row. The connection can then be used again. */
  async end(): Promise<void> {
    await this.chunks.return?.();
    this.connection.endScan();
  }
}
