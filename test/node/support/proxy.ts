import { once } from "node:events";
import { createConnection, createServer } from "node:net";

import { onTestFinished } from "vitest";

/** The same database through a loopback proxy that cuts any connection once it has carried `limit` bytes. */
export async function cutAfter(url, limit) {
  const target = new URL(url);
  const { hostname, port } = target;
  const proxy = createServer((client) => {
    const server = createConnection(Number(port), hostname);
    let carried = 0;
    client
      .on("error", () => undefined)
      .on("close", () => server.destroy())
      .pipe(server);
    server.on("error", () => undefined).on("close", () => client.end());
    server.on("data", (chunk) => {
      client.write(chunk.subarray(0, limit - carried));
      carried += chunk.length;
      if (carried >= limit) server.destroy();
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  target.host = `127.0.0.1:${proxy.address().port}`;
  return target.href;
}

/** The same database through a loopback proxy that calls `onSent(text, cut)` whenever it has passed on a client's bytes. */
export async function watched(url, onSent) {
  const target = new URL(url);
  const { hostname, port } = target;
  const proxy = createServer({ noDelay: true }, (client) => {
    const server = createConnection({ port: Number(port), host: hostname, noDelay: true });
    client.on("error", () => undefined).on("close", () => server.end().resume());
    server.on("error", () => undefined).on("close", () => client.destroy());
    server.on("data", (chunk) => client.write(chunk));
    client.on("data", (chunk) => {
      server.write(chunk);
      onSent(chunk.toString("latin1"), () => client.destroy());
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  target.host = `127.0.0.1:${proxy.address().port}`;
  return target.href;
}
