import type { Duplex } from "node:stream";

import { CONNECTION_FAILURE, DriverError } from "./driver.js";
import { RecyclingSocket } from "./recycling-socket.js";

/** While the consumer lags, this much is read ahead. Then TCP slows the server. */
const READ_AHEAD_BYTES = 256 * 1024;

/** Borrows a socket's incoming bytes from its driver, and gives the socket back afterwards. A chunk is valid until the next is asked for. */
export async function* borrowChunks(socket: Duplex, start: () => void): AsyncGenerator<Uint8Array> {
  const driverListeners = socket.listeners("data") as ((chunk: Buffer) => void)[];
  // With TLS, Node has wrapped it in a socket of its own.
  const lender = socket instanceof RecyclingSocket ? socket : undefined;
  const chunks: Buffer[] = [];
  let waitingBytes = 0;
  let wake = (): void => undefined;

  const onData = (chunk: Buffer): void => {
    chunks.push(chunk);
    waitingBytes += chunk.length;
    if (waitingBytes >= READ_AHEAD_BYTES) socket.pause();
    wake();
  };
  const onClose = (): void => wake();

  socket.removeAllListeners("data").on("data", onData).on("close", onClose);
  lender?.setLending(true);
  try {
    start();
    for (;;) {
      const chunk = chunks.shift();
      if (chunk) {
        waitingBytes -= chunk.length;
        yield chunk;
        lender?.giveBack(chunk);
      } else if (socket.destroyed) {
        throw new DriverError(CONNECTION_FAILURE, socket.errored?.message ?? "the server closed the connection");
      } else {
        socket.resume();
        await new Promise<void>((resolve) => (wake = resolve));
      }
    }
  } finally {
    socket.off("data", onData).off("close", onClose);
    // What is left of an abandoned result would mean nothing to the driver.
    socket.pause();
    lender?.setLending(false);
    for (const listener of driverListeners) socket.on("data", listener);
  }
}
