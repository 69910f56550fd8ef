import type { AnnotatedPlan } from "../annotated-plan.js";
import type { Outcome } from "../planning.js";
import { codeBlock } from "./code-block.js";
import { byId, element, fill } from "./dom.js";
import { barId, pictureOf } from "./picture.js";
import { sentence, whole } from "./wording.js";

const PAGE = 50;
const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
};

function splitSentences({ shards, endpoints }: AnnotatedPlan): string {
  const reasons = shards.flatMap((shard) => {
    if (shard.pruned) return [];
    return [sentence(`${shard.split === "none" ? "not split" : `split by ${shard.split}`}: ${shard.reason}`)];
  });
  return [...new Set([...reasons, ...endpoints.flatMap(({ notes }) => notes)])].join(" ");
}

/** The picture, and the statement of the partition that is chosen in it. */
export class PartitionsView {
  private plan: AnnotatedPlan | undefined;
  private chosen = 0;
  private drawn = "";
  private readonly picture = byId("picture");
  private readonly statements = byId<HTMLDetailsElement>("statements");

  constructor() {
    this.picture.addEventListener("click", ({ target }) => {
      const bar = (target as Element).closest(".slice");
      if (bar) this.choose(Number(bar.id.replace(/\D/g, "")));
    });
    this.picture.addEventListener("keydown", (event) => {
      const step = STEPS[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.choose(this.chosen + step);
    });
    this.statements.addEventListener("toggle", () => this.listStatements());
  }

  show({ plan, caveats }: Outcome): void {
    this.plan = plan;
    const isSized = plan.partitions.some(({ estimatedRows }) => estimatedRows !== null);
    fill(
      byId("legend"),
      `${isSized ? "Height is estimated rows" : "Their sizes are not known"}. Pick one for its SQL.`,
    );
    this.draw(plan);
    const caveat = caveats.length > 0 && element("p", "hint", caveats.join(" "));
    fill(byId("split"), element("p", "", splitSentences(plan)), caveat);
    this.choose(this.chosen);
    this.listStatements();
  }

  /** Most keystrokes change only the SQL. */
  private draw(plan: AnnotatedPlan): void {
    const sizes = plan.partitions.map(({ estimatedRows, preferredHosts }) => [estimatedRows, preferredHosts]);
    const content = JSON.stringify([plan.shards, sizes]);
    if (content !== this.drawn) this.picture.replaceChildren(pictureOf(plan));
    this.drawn = content;
  }

  private choose(wanted: number): void {
    const partitions = this.plan?.partitions ?? [];
    this.picture.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    this.chosen = Math.max(Math.min(wanted, partitions.length - 1), 0);
    const partition = partitions[this.chosen];
    if (!partition) return;
    byId(barId(this.chosen)).ariaSelected = "true";
    this.picture.setAttribute("aria-activedescendant", barId(this.chosen));
    const { endpoint, estimatedRows, preferredHosts, sql } = partition;
    const facts = element(
      "p",
      "facts",
      element("strong", "", `Partition ${whole(this.chosen + 1)} of ${whole(partitions.length)}`),
      element("span", "", endpoint),
      estimatedRows !== null && element("span", "", `about ${whole(estimatedRows)} rows`),
      preferredHosts.length > 0 && element("span", "", `prefers ${preferredHosts.join(", ")}`),
    );
    fill(byId("partition"), facts, codeBlock(sql, "sql"));
  }

  /** A thousand statements are laid out only for one who asks. */
  private listStatements(): void {
    const partitions = this.statements.open ? (this.plan?.partitions ?? []) : [];
    const texts = partitions.map(({ endpoint, sql }, index) => `-- ${index + 1}: ${endpoint}\n${sql};`);
    fill(byId("all-sql"), texts.length > 0 && codeBlock(texts.join("\n\n"), "sql"));
  }
}
