import { Json } from "../json/json";

/** Reads Avro's binary encoding. Nothing in it is trusted: after a fault it `isBroken`, and every value is empty. */
@final
export class AvroReader {
  isBroken: bool = false;
  /** The items that are left of an array's or a map's current block. */
  private itemsLeft: i64 = 0;

  constructor(
    public position: i32,
    readonly end: i32,
  ) {}

  get isAtEnd(): bool {
    return this.position >= this.end;
  }

  long(): i64 {
    let bits: u64 = 0;
    for (let shift: u64 = 0; shift < 64 && this.position < this.end; shift += 7) {
      const byte = <u64>load<u8>(this.position++);
      bits |= (byte & 0x7f) << shift;
      if (byte < 0x80) return (<i64>(bits >> 1)) ^ -(<i64>(bits & 1));
    }
    return this.giveUp();
  }

  flag(): bool {
    return this.skip(1) && load<u8>(this.position - 1) != 0;
  }

  float(): f32 {
    return this.skip(4) ? load<f32>(this.position - 4) : 0;
  }

  double(): f64 {
    return this.skip(8) ? load<f64>(this.position - 8) : 0;
  }

  /** Passes over a string or bytes, and gives their length. They end at `position`. */
  passBytes(): i32 {
    const length = this.long();
    return this.skip(length) ? <i32>length : 0;
  }

  /** A reader of the bytes that come next. */
  nested(): AvroReader {
    const length = this.passBytes();
    return new AvroReader(this.position - length, this.position);
  }

  text(): string {
    const length = this.passBytes();
    return String.UTF8.decodeUnsafe(this.position - length, length);
  }

  /** The number of items in an array's or a map's next block. 0 at its end. */
  blockCount(): i64 {
    let count = this.long();
    if (count < 0) {
      count = -count;
      this.long();
    }
    // Every item has at least one byte.
    return count < 0 || count > this.end - this.position ? this.giveUp() : count;
  }

  /** Whether an item follows, in an array or a map whose items are neither. */
  hasItem(): bool {
    if (this.itemsLeft == 0) this.itemsLeft = this.blockCount();
    if (this.itemsLeft == 0) return false;
    this.itemsLeft--;
    return true;
  }

  texts(): string[] {
    const texts: string[] = [];
    while (this.hasItem()) texts.push(this.text());
    return texts;
  }

  textMap(): Json {
    const map = Json.object();
    while (this.hasItem()) {
      const key = this.text();
      map.setText(key, this.text());
    }
    return map;
  }

  /** Reads an array whose items may be arrays or maps themselves. */
  list(readItem: (reader: AvroReader) => Json): Json {
    const items = Json.list();
    for (let count = this.blockCount(); count > 0; count = this.blockCount()) {
      for (; count > 0 && !this.isBroken; count--) items.push(readItem(this));
    }
    return items;
  }

  giveUp(): i64 {
    this.isBroken = true;
    this.position = this.end;
    this.itemsLeft = 0;
    return 0;
  }

  private skip(length: i64): bool {
    const fits = length >= 0 && length <= this.end - this.position;
    if (fits) this.position += <i32>length;
    else this.giveUp();
    return fits;
  }
}
