import { grownCapacity, release, resize } from "./buffer";

/** Memory that is used again and again. */
@final
export class Scratch {
  place: i32 = 0;
  private capacity: i32 = 0;

  /** Keeps what it holds, and may move. */
  reserve(length: i32): i32 {
    if (length > this.capacity || this.place == 0) {
      this.capacity = grownCapacity(length);
      this.place = resize(this.place, this.capacity);
    }
    return this.place;
  }

  free(): void {
    release(this.place);
    this.place = 0;
    this.capacity = 0;
  }
}
