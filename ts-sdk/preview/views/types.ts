import type { AnnotatedField, AnnotatedPlan } from "../annotated-plan.js";
import { cardHead, type Child, element, table } from "./dom.js";

const HEADINGS = ["Column", "Database", "Arrow", "Spark"];
const REFUSAL = "† The database can hold a value that this type cannot. Such a value stops the read with an error.";

function fieldRows(field: AnnotatedField): HTMLTableRowElement[] {
  const cells = [field.databaseType, `${field.type}${field.mayBeRefused ? "\u00a0†" : ""}`, field.sparkType];
  const name = element("th", "", field.name);
  name.scope = "row";
  const row = element("tr", "", name, ...cells.map((text) => element("td", "", text)));
  if (field.losses.length === 0) return [row];
  const loss = element("td", "", element("span", "badge lossy", "lossy"), ` ${field.losses.join(" ")}`);
  loss.colSpan = HEADINGS.length;
  return [row, element("tr", "remark", loss)];
}

export function typesView({ schema }: AnnotatedPlan): Child[] {
  return [
    cardHead("Types"),
    table(HEADINGS, schema.flatMap(fieldRows)),
    schema.some(({ mayBeRefused }) => mayBeRefused) && element("p", "hint", REFUSAL),
  ];
}
