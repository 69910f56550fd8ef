import { once } from "node:events";
import { createServer } from "node:net";

import { onTestFinished } from "vitest";

/** A server that counts its connections and drops each at once. It closes when the test ends. */
export async function serverThatHangsUp() {
  let attempts = 0;
  const server = createServer((socket) => {
    attempts++;
    socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { port: server.address().port, attempts: () => attempts };
}
