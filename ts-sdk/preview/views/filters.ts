import type { AnnotatedPlan } from "../annotated-plan.js";
import { cardHead, type Child, element } from "./dom.js";
import { highlighted } from "./highlight.js";
import { sentence } from "./wording.js";

function verdictItem(subject: string, { verdict, reason }: { verdict: string; reason: string }): HTMLElement {
  const badge = element("span", `badge ${verdict}`, verdict === "rechecked" ? "re-checked" : verdict);
  const text = element("code", "", ...highlighted(subject, "sql"));
  return element("li", "", badge, text, element("p", "hint", sentence(reason)));
}

export function filtersView({ filters, operations }: AnnotatedPlan): Child[] {
  const items = [
    ...filters.map((filter) => verdictItem(filter.filter, filter)),
    ...operations.map((operation) => verdictItem(operation.operation, operation)),
  ];
  const none = element("p", "hint", "Add a WHERE, an ORDER BY or a LIMIT, to see how much of it the database does.");
  return [cardHead("Filters"), items.length > 0 ? element("ul", "verdicts", ...items) : none];
}
