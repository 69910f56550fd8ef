import type { Span } from "../editing/problem.js";
import { byId, element, fill } from "./dom.js";
import { highlighted, type Language } from "./highlight.js";

/** A plain text area over a coloured copy of its text, which also gives it its height. */
export class Editor {
  readonly area: HTMLTextAreaElement;
  private readonly copy = element("pre", "");

  constructor(
    id: string,
    private readonly language: Language,
  ) {
    this.area = byId(id);
    this.area.rows = 1;
    this.area.spellcheck = false;
    this.area.autocapitalize = "off";
    this.area.setAttribute("aria-describedby", `${id}-problem`);
    this.copy.ariaHidden = "true";
    this.area.before(this.copy);
    this.area.addEventListener("input", () => this.paint());
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.paint();
  }

  paint(marked?: Span): void {
    const { text, language } = this;
    const { start, end } = marked ?? { start: text.length, end: text.length };
    const mark = marked && element("mark", start === end ? "gap" : "", text.slice(start, end));
    // A last line that is empty would have no height.
    const rest = `${text.slice(end)}\n`;
    fill(this.copy, ...highlighted(text.slice(0, start), language), mark, ...highlighted(rest, language));
  }
}
