import { Scratch } from "../codecs/scratch";
import { Json } from "../json/json";
import { Format } from "./formats/format";

/** A chunk starts with its length, its number of rows and its target. */
const PREFIX_BYTES = 12;
/** The most that a format puts before and after a chunk's rows. */
const FRAME_BYTES = 32;
/** The chunks of a load together hold about so many full ones, however many tables it has. */
const MOST_FULL_CHUNKS = 8;

@final
class Chunk {
  readonly memory: Scratch = new Scratch();
  used: i32 = 0;
  rows: i32 = 0;
  /** With those of its earlier chunks. */
  totalRows: i64 = 0;
}

/** The chunk that is being filled for each table of a load. */
@final
export class Chunks {
  pendingBytes: i64 = 0;
  private readonly chunks: Chunk[] = [];
  private ready: Chunk | null = null;

  constructor(
    private readonly format: Format,
    targets: i32,
    private readonly chunkBytes: i32,
  ) {
    for (let i = 0; i < targets; i++) this.chunks.push(new Chunk());
  }

  get readyPlace(): i32 {
    const ready = this.ready;
    return ready ? ready.memory.place : 0;
  }

  /** Where up to `length` bytes of rows may be written. `grow` must follow. */
  room(target: i32, length: i32): i32 {
    const chunk = unchecked(this.chunks[target]);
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
    let target = 0;
    for (let i = 1; i < this.chunks.length; i++) {
      if (this.chunks[i].used > this.chunks[target].used) target = i;
    }
    const chunk = this.chunks[target];
    const isDue = chunk.used >= this.chunkBytes || this.pendingBytes >= <i64>this.chunkBytes * MOST_FULL_CHUNKS;
    if (chunk.rows == 0 || !(isDue || mustGo)) return false;
    const place = chunk.memory.place;
    store<i32>(place, this.format.putTrailer(place + chunk.used) - place - PREFIX_BYTES);
    store<i32>(place, chunk.rows, 4);
    store<i32>(place, target, 8);
    this.pendingBytes -= chunk.used;
    chunk.totalRows += chunk.rows;
    chunk.used = chunk.rows = 0;
    this.ready = chunk;
    return true;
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
    let rows: i64 = 0;
    for (let i = 0; i < this.chunks.length; i++) {
      this.chunks[i].memory.free();
      shares.push(Json.integer(this.chunks[i].totalRows));
      rows += this.chunks[i].totalRows;
    }
    return Json.object().setInteger("rows", rows).set("shares", shares);
  }
}
