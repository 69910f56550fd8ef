import type { WritePlan } from "../annotated-plan.js";
import { codeBlock } from "./code-block.js";
import { cardHead, type Child, element, table } from "./dom.js";

function columnRow({ from, type, name, databaseType, note }: WritePlan["columns"][number]): HTMLTableRowElement {
  return element("tr", "", ...[from, type, name, databaseType, note].map((text) => element("td", "", text)));
}

function stepItem([phase, statements]: [string, string[]]): HTMLElement {
  const title = phase === "abort" ? "If it fails" : `To ${phase}`;
  const script = statements.map((sql) => `${sql};`).join("\n");
  return element("li", phase === "abort" ? "abort" : "", element("h4", "", title), codeBlock(script, "sql"));
}

export function writeView(plan: WritePlan, target: string): Child[] {
  const steps = Object.entries(plan.steps).filter(([, statements]) => statements.length > 0);
  const columns = table(["Data", "Arrow", "Column", "Database", "Note"], plan.columns.map(columnRow));
  return [
    cardHead(`Then write to ${target}`, element("span", "badge exact", plan.action)),
    element("p", "", [plan.guarantee, ...plan.route].join(" ")),
    ...plan.warnings.map((warning) => element("p", "warning", warning)),
    element("ol", "steps", ...steps.map(stepItem)),
    plan.columns.length > 0 && columns,
  ];
}
