import { Socket, type SocketConstructorOpts } from "node:net";

const COPIED_BYTES = 16 * 1024;
const LENT_BYTES = 256 * 1024;

class BufferPool {
  size = COPIED_BYTES;
  private readonly spare: ArrayBufferLike[] = [];

  take(): Buffer {
    const spare = this.spare.pop();
    return spare?.byteLength === this.size ? Buffer.from(spare) : Buffer.allocUnsafeSlow(this.size);
  }

  giveBack(part: Uint8Array): void {
    this.spare.push(part.buffer);
  }
}

/**
 * Node allocates for each read of a socket, and a fast scan then keeps the collector busy. This socket reads
 * into buffers that are used again.
 */
export class RecyclingSocket extends Socket {
  private readonly pool: BufferPool;
  private isLending = false;

  constructor() {
    const pool = new BufferPool();
    const callback = (length: number, buffer: Buffer): void => this.deliver(buffer.subarray(0, length));
    super({ onread: { buffer: () => pool.take(), callback } } as SocketConstructorOpts);
    this.pool = pool;
  }

  /** While it lends, it pauses after each chunk, and that is the listener's until `giveBack`. Otherwise a chunk is a copy. */
  setLending(isLending: boolean): void {
    this.isLending = isLending;
    if (isLending) this.pool.size = LENT_BYTES;
  }

  giveBack(chunk: Uint8Array): void {
    this.pool.giveBack(chunk);
  }

  private deliver(chunk: Buffer): void {
    if (this.isLending) {
      this.pause().emit("data", chunk);
    } else {
      const copy = Buffer.from(chunk);
      this.pool.giveBack(chunk);
      this.emit("data", copy);
    }
  }
}
