// The module's exports. docs/wasm-boundary.md describes them for the writer of a host.

import { collectGarbage, noteGarbage } from "./boundary/garbage";
import { encoder, runOperation, scan } from "./boundary/operations";
import { REQUEST_INVALID } from "./errors/codes";
import { fail, takeFailure } from "./errors/failure";
import { Json } from "./json/json";
import { parseJson } from "./json/parse";
import { stringifyJson } from "./json/stringify";
import { Status } from "./stages/stage";
import { isAscii, isUtf8 } from "./values/bytes";

const ABI_VERSION = 1;
const MAX_CALL_BYTES = 128 * 1024 * 1024;
const MAX_INPUT_BYTES = 512 * 1024 * 1024;
const MAX_BATCH_BYTES = 272 * 1024 * 1024;

let callBytes = new ArrayBuffer(0);
let replyBytes = new ArrayBuffer(0);

export function abiVersion(): i32 {
  return ABI_VERSION;
}

/** Where to write a call of `length` bytes. 0 if it is too long. */
export function callInput(length: i32): i32 {
  collectGarbage();
  noteGarbage();
  if (length < 0 || length > MAX_CALL_BYTES) return 0;
  callBytes = new ArrayBuffer(length);
  return changetype<i32>(callBytes);
}

function respond(): Json {
  const start = changetype<i32>(callBytes);
  const isText = isAscii(start, callBytes.byteLength) || isUtf8(start, callBytes.byteLength);
  const request = isText ? parseJson(String.UTF8.decode(callBytes)) : null;
  if (!request) fail(REQUEST_INVALID, "the call is not JSON in UTF-8, or is nested too deeply.");
  const result = request ? runOperation(request) : Json.object();
  const failure = takeFailure();
  return failure ? Json.object().set("error", failure) : result;
}

/** Runs the call that was written. Returns the place of the reply's length, which the reply follows. */
export function call(): i32 {
  noteGarbage();
  const text = stringifyJson(respond());
  const length = String.UTF8.byteLength(text);
  replyBytes = new ArrayBuffer(4 + length);
  const reply = changetype<i32>(replyBytes);
  store<i32>(reply, length);
  String.UTF8.encodeUnsafe(changetype<usize>(text), text.length, reply + 4);
  return reply;
}

/** Where to write up to `length` bytes of the open scan's input. 0 if that cannot be done. */
export function scanInput(length: i32): i32 {
  const open = scan;
  return open && length > 0 && length <= MAX_INPUT_BYTES ? open.reserve(length) : 0;
}

/** Takes `length` bytes from that place, which may be none, and decodes on. */
export function scanAdvance(length: i32): i32 {
  collectGarbage();
  const open = scan;
  return open ? open.advance(length) : Status.Failed;
}

/** Which of the scan's tasks needs input, or has ended. */
export function scanTask(): i32 {
  const open = scan;
  return open ? open.task : 0;
}

/** The place of the ready batch's description. */
export function scanBatch(): i32 {
  const open = scan;
  return open ? open.describeBatch() : 0;
}

/** How many of the rows that are `left` the open load's next batch should have. */
export function loadRows(left: i32): i32 {
  const open = encoder;
  return open ? open.slicer.rowsOf(left) : left;
}

/** Whether a batch of so many rows and bytes is small enough. If not, the host cuts it again. */
export function loadFits(rows: i32, length: i32): bool {
  const open = encoder;
  return open ? open.slicer.fits(rows, length) : true;
}

/** Where to write a batch of `length` bytes for the open load. 0 if that cannot be done. */
export function loadInput(length: i32): i32 {
  const open = encoder;
  return open && length > 0 && length <= MAX_BATCH_BYTES ? open.reserve(length) : 0;
}

/** Encodes the batch of `length` bytes that is there. With 0, it ends the last chunk. */
export function loadAdvance(length: i32): i32 {
  collectGarbage();
  const open = encoder;
  return open ? open.advance(length) : Status.Failed;
}

/** After a chunk: whether another is ready. */
export function loadNext(): i32 {
  const open = encoder;
  return open ? open.next() : Status.Failed;
}

/** The place of the ready chunk's length, number of rows and target, which its bytes follow. */
export function loadChunk(): i32 {
  const open = encoder;
  return open ? open.chunk : 0;
}
