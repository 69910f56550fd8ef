import { isUtf8 } from "node:buffer";
import { ok } from "node:assert";
import { readFileSync } from "node:fs";

import { ScanStatus } from "../../../dist/core/core.js";
import { batchContent, columnCount } from "./batch-content.js";

const module = new WebAssembly.Module(readFileSync(new URL("../../../dist/shardwise.wasm", import.meta.url)));
const POISON_AFTER_INPUT = 64;
const POISON_IN_HEAP = 32 * 1024;

/** An instance of the core whose free memory, and the bytes after each input, are filled with `poison`. */
export class Probe {
  exports = new WebAssembly.Instance(module).exports;

  constructor(readonly poison) {}

  get memory() {
    return Buffer.from(this.exports.memory.buffer);
  }

  /** Gives the reply's text. */
  call(bytes) {
    const place = this.exports.callInput(bytes.length);
    this.memory.set(bytes, place);
    const start = this.exports.call() + 4;
    const reply = this.memory.subarray(start, start + this.memory.readInt32LE(start - 4));
    ok(isUtf8(reply), "the reply is not UTF-8");
    return reply.toString();
  }

  /** Gives all that came out: the `replies`, and the `output` of a scan or a load. */
  run({ call, during, inputs }) {
    this.poisonHeap();
    const replies = [this.call(call)];
    if (!inputs || replies[0].startsWith('{"error"')) return { replies, output: [] };
    const opening = JSON.parse(call.toString());
    const isLoad = opening.op === "openLoad";
    replies.push(...during.map((bytes) => this.call(bytes)));
    const output = isLoad ? this.load(inputs[0]) : this.scan(inputs, columnCount(opening));
    replies.push(this.call(Buffer.from(JSON.stringify({ op: isLoad ? "closeLoad" : "closeScan" }))));
    return { replies, output };
  }

  /** A call's buffer is freed at the next, and is then used for whatever the core allocates. */
  poisonHeap() {
    const place = this.exports.callInput(POISON_IN_HEAP);
    this.memory.fill(this.poison, place, place + POISON_IN_HEAP);
    this.exports.callInput(0);
  }

  give(reserve, bytes) {
    const place = reserve(bytes.length + POISON_AFTER_INPUT);
    if (place === 0) return;
    this.memory.fill(this.poison, place, place + bytes.length + POISON_AFTER_INPUT).set(bytes, place);
  }

  scan(inputs, columns) {
    const { scanAdvance, scanBatch, scanInput, scanTask } = this.exports;
    const left = inputs.map((pieces) => pieces.toReversed());
    const output = [];
    let status = scanAdvance(0);
    while (status !== ScanStatus.Done && status !== ScanStatus.Failed) {
      if (status === ScanStatus.BatchReady) {
        const description = scanBatch();
        output.push(batchContent(this.memory, description, columns));
      }
      const piece = status === ScanStatus.NeedsInput ? left[scanTask()]?.pop() : Buffer.alloc(0);
      if (!piece) break;
      if (piece.length > 0) this.give(scanInput, piece);
      status = scanAdvance(piece.length);
    }
    return output;
  }

  load(batches) {
    const { loadAdvance, loadChunk, loadInput, loadNext } = this.exports;
    const output = [];
    for (const batch of [...batches, Buffer.alloc(0)]) {
      this.give(loadInput, batch);
      for (let status = loadAdvance(batch.length); status === ScanStatus.BatchReady; status = loadNext()) {
        const start = loadChunk() + 12;
        output.push(Buffer.from(this.memory.subarray(start, start + this.memory.readInt32LE(start - 12))));
      }
    }
    return output;
  }
}
