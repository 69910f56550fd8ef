import { once } from "node:events";
import { createConnection, createServer } from "node:net";

/** Stands between the clients and a site's servers. It counts what passes, and can strike at a chosen point of that. */
export class Relay {
  clients = new Set();
  listeners = [];

  constructor() {
    this.reset();
  }

  reset() {
    this.passed = { bytes: 0, steps: 0 };
    this.trap = undefined;
  }

  /** `unit` is "bytes", in either direction, or "steps", which are a client's turns to speak. */
  strikeAt(unit, count, strike) {
    this.trap = { unit, count, strike };
  }

  /** Gives the same database by way of the relay. */
  async front(url) {
    const target = new URL(url);
    const address = { host: target.hostname, port: Number(target.port), noDelay: true };
    const listener = createServer({ noDelay: true, allowHalfOpen: true }, (client) => this.serve(client, address));
    await once(listener.listen(0, "127.0.0.1"), "listening");
    this.listeners.push(listener);
    target.host = `127.0.0.1:${listener.address().port}`;
    return target.href;
  }

  close() {
    for (const client of this.clients) client.destroy();
    for (const listener of this.listeners) listener.close();
  }

  /** A client counts as connected until it closes its own side. */
  serve(client, address) {
    const server = createConnection(address);
    const link = { client, server, speaker: server };
    const part = () => {
      this.clients.delete(client);
      client.destroy();
      server.end().resume();
    };
    this.clients.add(client);
    client.on("error", part).on("end", part);
    server.on("error", () => undefined).on("close", () => client.end().resume());
    client.on("data", (chunk) => this.pass(link, client, server, chunk));
    server.on("data", (chunk) => this.pass(link, server, client, chunk));
    client.on("drain", () => server.resume());
    server.on("drain", () => client.resume());
  }

  pass(link, from, to, chunk) {
    if (!to.writable || !link.server.readable) return;
    if (from === link.client && link.speaker !== from) this.passed.steps++;
    link.speaker = from;
    this.passed.bytes += chunk.length;

    const trap = this.trap;
    if (!trap || this.passed[trap.unit] < trap.count) {
      if (!to.write(chunk)) from.pause();
      return;
    }
    this.trap = undefined;
    const before = trap.unit === "bytes" ? chunk.length - (this.passed.bytes - trap.count) : chunk.length;
    const cut = () => {
      link.server.end().resume();
      link.client.end().resume();
    };
    to.write(chunk.subarray(0, before));
    trap.strike(cut);
    if (to.writable) to.write(chunk.subarray(before));
  }
}
