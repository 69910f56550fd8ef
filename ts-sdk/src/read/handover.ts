interface Offer<Item> {
  item: Item;
  taken: () => void;
}

/** Passes items from several producers to one consumer. A producer waits until its item is taken. */
export class Handover<Item> {
  private readonly offers: Offer<Item>[] = [];
  private outcome: { error: unknown } | "finished" | undefined;
  private wake = (): void => undefined;

  get isOver(): boolean {
    return this.outcome !== undefined;
  }

  give(item: Item): Promise<void> {
    if (this.isOver) return Promise.resolve();
    return new Promise((taken) => {
      this.offers.push({ item, taken });
      this.wake();
    });
  }

  /** Gives `undefined` after `finish`, and throws after `fail`. */
  async take(): Promise<Item | undefined> {
    for (;;) {
      if (this.outcome === "finished") return undefined;
      if (this.outcome) throw this.outcome.error;
      const offer = this.offers.shift();
      if (offer) {
        offer.taken();
        return offer.item;
      }
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  finish(): void {
    this.end("finished");
  }

  fail(error: unknown): void {
    this.end({ error });
  }

  /** The first outcome stands, since later errors only follow from it. */
  private end(outcome: { error: unknown } | "finished"): void {
    this.outcome ??= outcome;
    for (const offer of this.offers.splice(0)) offer.taken();
    this.wake();
  }
}
