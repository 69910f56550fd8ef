import type { WritePlan } from "../annotated-plan.js";
import type { Outcome } from "../planning.js";
import { codeBlock } from "./code-block.js";
import { byId, cardHead, type Child, element, fill, table } from "./dom.js";
import { counted } from "./wording.js";

const ACTIONS: Record<string, string> = {
  created: "creates it",
  replaced: "creates it anew",
  refilled: "replaces its rows",
  appended: "appends",
  upserted: "upserts",
  skipped: "leaves it alone",
};

function columnRow({ from, type, name, databaseType, note }: WritePlan["columns"][number]): HTMLTableRowElement {
  return element("tr", "", ...[from, type, name, databaseType, note].map((text) => element("td", "", text)));
}

/** The steps of a write, each folded over its statements. */
export class WriteView {
  private readonly card = byId("write-plan");
  /** They stay open while the plan changes. */
  private readonly openPhases = new Set<string>();

  show({ write, edit }: Outcome): void {
    this.card.hidden = !write;
    fill(this.card, ...(write ? this.parts(write, edit.write?.table ?? "") : []));
  }

  private parts(plan: WritePlan, target: string): Child[] {
    const steps = Object.entries(plan.steps).filter(([, statements]) => statements.length > 0);
    const columns = table(["Data", "Arrow", "Column", "Database", "Note"], plan.columns.map(columnRow));
    return [
      cardHead(`Then write to ${target}`, element("span", "badge exact", ACTIONS[plan.action] ?? plan.action)),
      element("p", "", [plan.guarantee, ...plan.route].join(" ")),
      ...plan.warnings.map((warning) => element("p", "warning", warning)),
      element("ol", "steps", ...steps.map(([phase, statements]) => this.step(phase, statements))),
      plan.columns.length > 0 && columns,
    ];
  }

  private step(phase: string, statements: string[]): HTMLElement {
    const title = phase === "abort" ? "If it fails" : phase.charAt(0).toUpperCase() + phase.slice(1);
    const summary = element("summary", "", title, element("span", "hint", counted(statements.length, "statement")));
    const script = statements.map((sql) => `${sql};`).join("\n");
    const details = element("details", "", summary, codeBlock(script, "sql"));
    details.open = this.openPhases.has(phase);
    details.addEventListener("toggle", () =>
      details.open ? this.openPhases.add(phase) : this.openPhases.delete(phase),
    );
    return element("li", phase === "abort" ? "abort" : "", details);
  }
}
