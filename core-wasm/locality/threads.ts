/** The ways of matching that have reached one position, best first. Each is a step and its own slots. */
export class Threads {
  length: i32 = 0;
  private cells: StaticArray<i32>;
  private width: i32;

  constructor(capacity: i32, slotCount: i32) {
    this.width = 1 + slotCount;
    this.cells = new StaticArray<i32>(capacity * (1 + slotCount));
  }

  add(step: i32, slots: StaticArray<i32>): void {
    const start = this.length++ * this.width;
    this.cells[start] = step;
    for (let i = 0; i < slots.length; i++) this.cells[start + 1 + i] = slots[i];
  }

  stepOf(thread: i32): i32 {
    return this.cells[thread * this.width];
  }

  copySlots(thread: i32, target: StaticArray<i32>): void {
    const start = thread * this.width;
    for (let i = 0; i < target.length; i++) target[i] = this.cells[start + 1 + i];
  }
}
