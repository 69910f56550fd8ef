import { type Database, DATABASES, type Shape, SHAPES } from "../samples/catalog.js";
import { sampleSource } from "../samples/sample.js";
import type { Source } from "../sources/source.js";
import { byId, element, fill } from "./dom.js";

/** `keepsEdits` is true when only the dialect has changed. */
type OnChoice = (source: Source, keepsEdits: boolean) => void;

/** The menu of tables, and the dialects of the samples. */
export class SourcePicker {
  private readonly menu = byId<HTMLSelectElement>("source");
  private readonly dialects = byId("dialects");
  private readonly own = new Map<string, Source>();
  private database: Database = "postgresql";
  private shape: Shape = "sharded";

  constructor(private readonly onChoice: OnChoice) {
    const samples = element(
      "optgroup",
      "",
      ...Object.entries(SHAPES).map(([shape, title]) => new Option(title, shape)),
    );
    samples.label = "Samples";
    fill(this.menu, samples);
    fill(this.dialects, ...(Object.keys(DATABASES) as Database[]).map((database) => this.chip(database)));
    this.menu.addEventListener("change", () => this.choose(this.menu.value, false));
  }

  /** A second file takes the place of the first. */
  add(kind: "live" | "file", source: Source): void {
    this.menu.querySelector(`[value=${kind}]`)?.remove();
    this.menu.prepend(new Option(source.title, kind));
    this.own.set(kind, source);
    this.choose(kind, false);
  }

  chooseSample(): void {
    this.choose(this.shape, false);
  }

  private choose(value: string, keepsEdits: boolean): void {
    const own = this.own.get(value);
    if (!own) this.shape = value as Shape;
    const source = own ?? sampleSource(this.database, this.shape);
    this.menu.value = value;
    // Answers are those of one database, so only a sample can change its dialect.
    this.dialects.hidden = own !== undefined;
    byId("about").textContent = source.about;
    this.onChoice(source, keepsEdits);
  }

  private chip(database: Database): HTMLElement {
    const radio = Object.assign(element("input", ""), { type: "radio", name: "dialect" });
    radio.checked = database === this.database;
    radio.addEventListener("change", () => {
      this.database = database;
      this.choose(this.shape, true);
    });
    return element("label", "", radio, DATABASES[database]);
  }
}
