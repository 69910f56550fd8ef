import { on } from "node:events";
import { Worker } from "node:worker_threads";

import type { Input } from "../input.js";
import type { Layout } from "../messages.js";
import { afterLines, asUtf8, Undecodable, withDoubledQuotes } from "./decoding.js";
import type { Parsed, Piece } from "./parser-worker.js";

/** How far the parser may be ahead of whoever takes its records. */
const PIECES_AHEAD = 4;

async function* piecesOf(input: Input, layout: Layout): AsyncGenerator<Piece> {
  const text = afterLines(asUtf8(input.chunks(), layout.encoding), layout.skipLines, layout.newline);
  try {
    yield* layout.escapesByBackslash ? withDoubledQuotes(text, layout) : text;
    yield "end";
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    yield "undecodable";
  }
}

/** Parses the file as its layout says. */
export async function* recordsOf(input: Input, layout: Layout): AsyncGenerator<Uint8Array> {
  const worker = new Worker(new URL("parser-worker.js", import.meta.url), { workerData: layout });
  const replies = on(worker, "message") as AsyncIterable<[Parsed]>;
  const pieces = piecesOf(input, layout);
  const sendPiece = async (): Promise<void> => {
    const piece = await pieces.next();
    if (!piece.done) worker.postMessage(piece.value);
  };
  try {
    for (let sent = 0; sent < PIECES_AHEAD; sent++) await sendPiece();
    for await (const [{ records, isLast }] of replies) {
      if (!isLast) await sendPiece();
      yield records;
      if (isLast) return;
    }
  } finally {
    await Promise.all([pieces.return(undefined), worker.terminate()]);
  }
}
