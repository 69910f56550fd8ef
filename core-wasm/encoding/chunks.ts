import { Scratch } from "../codecs/scratch";
import { Json } from "../json/json";
import { Format, Packer } from "./formats/format";

/** A chunk starts with its length, its number of rows and its target. */
const PREFIX_BYTES = 12;
/** The most that a format puts before and after a chunk's rows. */
const FRAME_BYTES = 32;
/** The chunks of a load together hold about so many full ones, however many tables it has. */
const MOST_FULL_CHUNKS = 8;

function putPrefix(place: i32, end: i32, rows: i32, target: i32): void {
  store<i32>(place, end - place - PREFIX_BYTES);
  store<i32>(place, rows, 4);
  store<i32>(place, target, 8);
}

@final
class Chunk {
  readonly memory: Scratch = new Scratch();
  used: i32 = 0;
  rows: i32 = 0;
  /** The bytes of its first rows, which a packer has taken. */
  packed: i32 = 0;
  /** With those of its earlier chunks. */
  totalRows: i64 = 0;
}

/** The chunk that is being filled for each table of a load. */
@final
export class Chunks {
  pendingBytes: i64 = 0;
  private readonly chunks: Chunk[] = [];
  private ready: Chunk | null = null;
  private readonly packet: Scratch = new Scratch();

  constructor(
    private readonly format: Format,
    targets: i32,
    private readonly chunkBytes: i32,
  ) {
    for (let i = 0; i < targets; i++) this.chunks.push(new Chunk());
  }

  get readyPlace(): i32 {
    const ready = this.ready;
    return ready ? ready.memory.place : this.packet.place;
  }

  /** Where up to `length` bytes of rows may be written. `grow` must follow. */
  room(target: i32, length: i32): i32 {
    const chunk = unchecked(this.chunks[target]);
    if (chunk.packed > 0) this.dropPacked(chunk);
    const place = chunk.memory.reserve(chunk.used + PREFIX_BYTES + FRAME_BYTES + length);
    return chunk.rows == 0 ? this.format.putHeader(place + PREFIX_BYTES) : place + chunk.used;
  }

  grow(target: i32, end: i32, rows: i32): void {
    const chunk = unchecked(this.chunks[target]);
    const used = end - chunk.memory.place;
    this.pendingBytes += used - chunk.used;
    chunk.used = used;
    chunk.rows += rows;
  }

  /** Ends the largest chunk, if it is full or if all must go. */
  makeReady(mustGo: bool): bool {
    this.forgetReady();
    const packer = this.format.packer;
    const target = this.fullest(packer ? packer.mostRows : i32.MAX_VALUE);
    const chunk = this.chunks[target];
    const isFull = chunk.used - chunk.packed >= this.chunkBytes || (packer !== null && chunk.rows >= packer.mostRows);
    const isDue = isFull || this.pendingBytes >= <i64>this.chunkBytes * MOST_FULL_CHUNKS;
    if (chunk.rows == 0 || !(isDue || mustGo)) return false;
    if (packer) this.pack(chunk, target, packer);
    else this.end(chunk, target);
    return true;
  }

  private fullest(mostRows: i32): i32 {
    let target = 0;
    for (let i = 0; i < this.chunks.length; i++) {
      if (this.chunks[i].rows >= mostRows) return i;
      if (this.chunks[i].used > this.chunks[target].used) target = i;
    }
    return target;
  }

  private pack(chunk: Chunk, target: i32, packer: Packer): void {
    const rows = min(chunk.rows, packer.mostRows);
    const start = chunk.memory.place + PREFIX_BYTES + chunk.packed;
    const end = packer.endOfRows(start, chunk.memory.place + chunk.used, rows);
    const place = this.packet.reserve(PREFIX_BYTES + packer.mostBytes(end - start));
    putPrefix(place, packer.pack(place + PREFIX_BYTES, start, end, rows), rows, target);
    chunk.totalRows += rows;
    chunk.rows -= rows;
    chunk.packed += end - start;
    if (chunk.rows > 0) return;
    this.pendingBytes -= chunk.used;
    chunk.used = chunk.packed = 0;
    if (this.chunks.length > MOST_FULL_CHUNKS) chunk.memory.free();
  }

  private dropPacked(chunk: Chunk): void {
    const start = chunk.memory.place + PREFIX_BYTES;
    memory.copy(start, start + chunk.packed, chunk.used - PREFIX_BYTES - chunk.packed);
    this.pendingBytes -= chunk.packed;
    chunk.used -= chunk.packed;
    chunk.packed = 0;
  }

  private end(chunk: Chunk, target: i32): void {
    const place = chunk.memory.place;
    putPrefix(place, this.format.putTrailer(place + chunk.used), chunk.rows, target);
    this.pendingBytes -= chunk.used;
    chunk.totalRows += chunk.rows;
    chunk.used = chunk.rows = 0;
    this.ready = chunk;
  }

  /** With many tables, each would otherwise keep the room for a full chunk. */
  forgetReady(): void {
    const ready = this.ready;
    if (ready && this.chunks.length > MOST_FULL_CHUNKS) ready.memory.free();
    this.ready = null;
  }

  /** Gives the number of `rows`, and each table's in `shares`. */
  close(): Json {
    const shares = Json.list();
    this.packet.free();
    if (this.format.packer) this.format.packer!.free();
    let rows: i64 = 0;
    for (let i = 0; i < this.chunks.length; i++) {
      this.chunks[i].memory.free();
      shares.push(Json.integer(this.chunks[i].totalRows));
      rows += this.chunks[i].totalRows;
    }
    return Json.object().setInteger("rows", rows).set("shares", shares);
  }
}
