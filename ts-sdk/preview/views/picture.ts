import type { AnnotatedPlan, ReadShard, Shard } from "../annotated-plan.js";
import { type Child, element } from "./dom.js";
import { counted, place, short, whole } from "./wording.js";

/** With more, the shards share one chart. */
const MOST_SHARD_CARDS = 24;
const MOST_LABELLED_BARS = 16;
/** With more, a shard's bars are thin and wrap. */
const MOST_WIDE_BARS = 64;
const HUES = 6;

export function barId(partition: number): string {
  return `bar-${partition}`;
}

function breakable(address: string): Child[] {
  return address.split(/(?=[/;])/).flatMap((part) => [part, element("wbr", "")]);
}

/** Draws a bar for each partition, whose height is its share of the largest. */
class Picture {
  private readonly largest: number;

  constructor(private readonly plan: AnnotatedPlan) {
    this.largest = Math.max(...plan.partitions.map(({ estimatedRows }) => estimatedRows ?? 0), 1);
  }

  draw(): HTMLElement {
    const { shards, partitions } = this.plan;
    const hasCards = shards.length <= MOST_SHARD_CARDS;
    const density = partitions.length > MOST_WIDE_BARS || !hasCards ? "dense" : "roomy";
    const parts = hasCards ? shards.map((shard, index) => this.card(shard, index)) : [this.sharedChart()];
    const picture = element("div", `shards ${density}`, ...parts);
    const counts = shards.map((shard) => (shard.pruned ? 1 : shard.partitions));
    const longest = hasCards ? Math.max(...counts) : counts.reduce((sum, count) => sum + count);
    picture.style.setProperty("--longest", String(longest));
    return picture;
  }

  private card(shard: Shard, index: number): HTMLElement {
    const address = breakable(place(shard.endpoint));
    const name = element("strong", "", ...(shard.name ? [shard.name] : address));
    const head = element("header", "", name, shard.name && element("span", "", ...address));
    const body = shard.pruned
      ? [element("div", "bars", "Pruned"), element("footer", "", "Ruled out by the filter")]
      : [element("div", "bars", ...this.bars(shard)), element("footer", "", ...this.footer(shard))];
    const card = element("div", `shard ${shard.pruned ? "pruned" : `hue-${index % HUES}`}`, head, ...body);
    card.role = "group";
    card.ariaLabel = `${name.textContent}${shard.pruned ? ", pruned" : ""}`;
    card.style.setProperty("--bars", String(shard.pruned ? 0 : shard.partitions));
    return card;
  }

  private footer(shard: ReadShard): Child[] {
    const workers = this.plan.partitions[shard.firstPartition]?.preferredHosts.join(", ");
    const count = counted(shard.partitions, "partition");
    return workers ? [`${count} on `, element("span", "worker", workers)] : [`${count}, on any worker`];
  }

  private sharedChart(): HTMLElement {
    const { shards } = this.plan;
    const bars = shards.flatMap((shard, index) => {
      if (!shard.pruned) return this.bars(shard, `hue-${index % HUES}`);
      const stub = element("div", "stub");
      stub.title = `${shard.name}: pruned`;
      return [stub];
    });
    const caption = `${counted(shards.length, "shard")}. The colour changes with each, and pruned ones are grey.`;
    return element("div", "shard", element("div", "bars", ...bars), element("footer", "", caption));
  }

  /** Most bars are like the one before, and a copy is made much faster than a new one. */
  private bars({ firstPartition, partitions }: ReadShard, hue = ""): HTMLElement[] {
    const bySize = new Map<number | null, HTMLElement>();
    return this.plan.partitions.slice(firstPartition, firstPartition + partitions).map(({ estimatedRows }, index) => {
      const model = bySize.get(estimatedRows) ?? this.bar(estimatedRows, hue);
      bySize.set(estimatedRows, model);
      const bar = model.cloneNode(true) as HTMLElement;
      bar.id = barId(firstPartition + index);
      return bar;
    });
  }

  private bar(rows: number | null, hue: string): HTMLElement {
    const label = this.plan.partitions.length <= MOST_LABELLED_BARS && (rows === null ? "?" : short(rows));
    const bar = element("div", `slice ${rows === null ? "unsized" : ""} ${hue}`, label);
    bar.role = "option";
    bar.title = rows === null ? "Of unknown size" : `About ${whole(rows)} rows`;
    if (rows !== null) bar.style.setProperty("--share", (rows / this.largest).toFixed(2));
    return bar;
  }
}

export function pictureOf(plan: AnnotatedPlan): HTMLElement {
  return new Picture(plan).draw();
}
