import { Scratch } from "../codecs/scratch";
import { REQUEST_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { TypeId } from "../types/data-type";
import { Layout } from "./layout";
import { Values } from "./values";

const ARRAY_BYTES = 24;

/** A batch from the host: its description, and after it the buffers. Nothing in it is trusted. */
export class Input {
  private readonly memory: Scratch = new Scratch();
  private reserved: i32 = 0;
  private length: i32 = 0;
  private entry: i32 = 0;

  reserve(length: i32): i32 {
    this.reserved = length;
    return this.memory.reserve(length);
  }

  /** Returns the number of rows. */
  open(length: i32): i32 {
    this.length = length;
    this.entry = 4;
    this.require(length >= 4 && length <= this.reserved);
    return failed() ? 0 : load<i32>(this.memory.place);
  }

  /** Points `values`, and its children, at the next column's arrays. */
  next(values: Values, layout: Layout, count: i32): void {
    const entry = this.placeOf(this.entry, ARRAY_BYTES);
    this.entry += ARRAY_BYTES;
    this.require(count >= 0 && load<i32>(entry) == count);
    if (failed()) return;
    const child = values.child;
    values.length = count;
    if (!child && layout.isAllNull) return;
    const bitBytes = (<i64>count + 7) >> 3;
    values.validity = load<i32>(entry, 4) == 0 ? 0 : this.placeOf(load<i32>(entry, 8), bitBytes);
    if (!child && !layout.type.isBytes) {
      const needed = layout.type.id == TypeId.Boolean ? bitBytes : <i64>count * layout.width;
      values.data = this.placeOf(load<i32>(entry, 16), needed);
      return;
    }
    values.offsets = this.placeOf(load<i32>(entry, 12), (<i64>count + 1) * 4);
    this.require(!failed() && this.ascends(values));
    if (failed()) return;
    if (child) this.next(child, layout, values.totalSize);
    else values.data = this.placeOf(load<i32>(entry, 16), values.totalSize) - values.offset(0);
  }

  free(): void {
    this.memory.free();
  }

  private ascends(values: Values): bool {
    let signs = 0;
    for (let place = values.offsets, end = place + values.length * 4; place < end; place += 4) {
      signs |= load<i32>(place) | load<i32>(place, 4) | (load<i32>(place, 4) - load<i32>(place));
    }
    return signs >= 0;
  }

  private placeOf(start: i32, length: i64): i32 {
    this.require(start >= 0 && <i64>start + length <= this.length);
    return this.memory.place + (failed() ? 0 : start);
  }

  private require(holds: bool): void {
    if (!holds)
      fail(REQUEST_INVALID, "a batch's buffers do not agree with its lengths and offsets. Validate the data.");
  }
}
