// Moves the bytes of binary COPY between PostgreSQL and nowhere, or prepared files and PostgreSQL, and looks at none.

import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { Socket } from "node:net";
import process from "node:process";
import { setTimeout } from "node:timers";

import pg from "pg";

import { timed } from "./timing.mjs";

const FILL_MILLISECONDS = 2;
const READY = Buffer.from("Z\0\0\0\x05I", "latin1");
const { url, connections, selects, create, files } = JSON.parse(process.argv[2]);

function header(kind, length) {
  const bytes = Buffer.alloc(5, kind);
  bytes.writeInt32BE(length + 4, 1);
  return bytes;
}

/** It reads into one buffer, as Shardwise does. Only the driver's login gets copies. */
function newSocket() {
  const buffer = Buffer.alloc(256 * 1024);
  const callback = (length) => {
    const chunk = buffer.subarray(0, length);
    if (!socket.emit("chunk", chunk)) socket.emit("data", Buffer.from(chunk));
    // To be woken for each 8 KB would cost the server time too.
    if (length < buffer.length / 2 && socket.bytesRead > buffer.length) {
      socket.pause();
      setTimeout(() => socket.resume(), FILL_MILLISECONDS);
    }
  };
  const socket = new Socket({ onread: { buffer, callback } });
  return socket;
}

async function connect(first) {
  const client = await new pg.Client({ connectionString: url, stream: newSocket }).connect();
  if (first) await client.query(first);
  return client.connection.stream.removeAllListeners("data").removeAllListeners("close").removeAllListeners("end");
}

/** Ends when the server is ready again, and fails unless it has just completed a COPY. */
function copy(socket, sql) {
  const text = Buffer.from(`${sql}\0`);
  socket.write(Buffer.concat([header("Q", text.length), text]));
  return new Promise((resolve, reject) => {
    let tail = Buffer.alloc(0);
    socket.removeAllListeners("chunk").on("chunk", (chunk) => {
      tail = Buffer.concat([tail.subarray(-64), chunk.subarray(-64)]);
      if (!tail.subarray(-READY.length).equals(READY)) return;
      if (tail.includes("COPY ")) resolve();
      else reject(new Error(`The server refused ${sql}`));
    });
  });
}

async function drain() {
  const socket = await connect();
  for (let select; (select = selects.shift());) await copy(socket, `COPY (${select}) TO STDOUT (FORMAT binary)`);
  socket.destroy();
}

async function send(file) {
  const socket = await connect();
  const copied = copy(socket, "COPY written FROM STDIN (FORMAT binary)");
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
    socket.write(header("d", chunk.length));
    if (!socket.write(chunk)) await once(socket, "drain");
  }
  socket.write(header("c", 0));
  await copied;
  socket.destroy();
}

await timed(async () => {
  if (create) (await connect(create)).destroy();
  await Promise.all(files?.map(send) ?? Array.from({ length: connections }, drain));
});
