import type { WriteTarget } from "../../src/preview/edit.js";
import type { Field, Problem } from "../editing/problem.js";
import type { Draft, Source } from "../sources/source.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";

const FIELDS: Field[] = ["source", "select", "options", "workerHost", "parallelism", "write"];

/** The controls that make an edit, and the marks on them. */
export class Form {
  readonly editors = {
    select: new Editor("select", "sql"),
    options: new Editor("options", "options"),
    workerHost: new Editor("workerHost", "plain"),
  };
  private readonly parallelism = byId<HTMLInputElement>("parallelism");
  private readonly target = byId<HTMLSelectElement>("write");
  private readonly mode = byId<HTMLSelectElement>("mode");

  constructor(onEdit: () => void) {
    const areas = Object.values(this.editors).map(({ area }) => area);
    for (const control of [...areas, this.parallelism, this.target, this.mode]) {
      control.addEventListener("input", onEdit);
    }
    this.target.addEventListener("input", () => (this.mode.disabled = !this.write));
    this.editors.workerHost.area.addEventListener("keydown", (event) => {
      if (event.key === "Enter") event.preventDefault();
    });
    byId("form").addEventListener("submit", (event) => event.preventDefault());
  }

  get draft(): Draft {
    const { select, options, workerHost } = this.editors;
    return {
      select: select.text,
      options: options.text,
      workerHost: workerHost.text,
      parallelism: this.parallelism.value,
    };
  }

  set draft(draft: Draft) {
    for (const name of ["select", "options", "workerHost"] as const) this.editors[name].text = draft[name];
    this.parallelism.value = draft.parallelism;
  }

  get write(): WriteTarget | undefined {
    return this.target.value === "" ? undefined : { table: this.target.value, mode: this.mode.value };
  }

  offerTargets({ targets }: Source): void {
    const chosen = this.target.value;
    const none = new Option(targets.length > 0 ? "No write" : "A saved plan has no write", "");
    const others = targets.map(([table, remark]) => new Option(`${table} (${remark})`, table, false, table === chosen));
    this.target.replaceChildren(none, ...others);
    this.target.disabled = targets.length === 0;
    this.mode.disabled = !this.write;
  }

  /** With nothing, it takes all marks away. */
  mark(problem?: Problem): void {
    for (const field of FIELDS) {
      const message = field === problem?.field ? problem.message : "";
      const shown = byId(`${field}-problem`);
      // A screen reader would say the same text again.
      if (shown.textContent !== message) shown.textContent = message;
      byId(field).ariaInvalid = String(message !== "" && field !== "source");
    }
    for (const [field, editor] of Object.entries(this.editors)) {
      editor.paint(field === problem?.field ? problem.span : undefined);
    }
  }
}
