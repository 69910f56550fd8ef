import { setBit } from "../codecs/buffer";
import { Scratch } from "../codecs/scratch";
import { Values } from "../encoding/values";

/** The values of one array that its column cannot hold, where that is not to stop the load at once. */
export class Refusals {
  readonly places: i32[] = [];
  readonly reasons: string[] = [];
  private hidden: i32 = 0;
  private readonly validity: Scratch = new Scratch();

  add(place: i32, reason: string): void {
    this.places.push(place);
    this.reasons.push(reason);
  }

  /** Makes them NULL, so that no later pass meets a value that it does not expect. */
  hideIn(values: Values): void {
    if (this.hidden == this.places.length) return;
    const bytes = (values.length + 7) >> 3;
    const isOwn = values.validity != 0 && values.validity == this.validity.place;
    const bits = isOwn ? values.validity : this.validity.reserve(bytes);
    if (values.validity == 0) memory.fill(bits, 0xff, bytes);
    else if (!isOwn) memory.copy(bits, values.validity, bytes);
    for (; this.hidden < this.places.length; this.hidden++) setBit(bits, this.places[this.hidden], false);
    values.validity = bits;
  }

  clear(): void {
    this.places.length = 0;
    this.reasons.length = 0;
    this.hidden = 0;
  }

  free(): void {
    this.validity.free();
  }
}
