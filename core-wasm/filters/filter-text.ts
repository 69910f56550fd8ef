import { shortened } from "../errors/wording";
import { Json, JsonKind } from "../json/json";
import { formatDate, formatTimestamp } from "../values/calendar";
import { replaced } from "../values/characters";

// A filter as a person would write it. This text is only ever shown, never run.

const LONGEST_FILTER = 300;
const MOST_ITEMS_SHOWN = 10;
const DEEPEST_SHOWN = 10;

export function literalText(json: Json): string {
  if (json.kind == JsonKind.Text) return `'${replaced(shortened(json.scalar), "'", "''")}'`;
  if (json.kind != JsonKind.Object) return json.isScalar ? shortened(json.scalar) : json.isNull ? "NULL" : "a list";
  if (json.has("bytes")) return `x'${shortened(json.getText("bytes"))}'`;
  if (json.has("days")) return `'${formatDate(json.getInteger("days"))}'`;
  if (json.has("micros")) return `'${formatTimestamp(I64.parseInt(json.getText("micros")))}'`;
  if (json.has("timestamp")) return literalText(json.get("timestamp"));
  return json.has("number") ? shortened(json.getText("number")) : "an object";
}

function listText(list: Json, separator: string, depth: i32, isFilters: bool): string {
  const texts: string[] = [];
  for (let i = 0; i < min(list.length, MOST_ITEMS_SHOWN); i++) {
    texts.push(isFilters ? partText(list.at(i), depth + 1) : literalText(list.at(i)));
  }
  if (list.length > texts.length) texts.push(`${list.length - texts.length} more`);
  return texts.join(separator);
}

function partText(json: Json, depth: i32): string {
  const op = json.getText("op");
  const column = json.getText("column");
  if (depth > DEEPEST_SHOWN) return "...";
  if (op == "not") return `NOT (${partText(json.get("filter"), json.get("filter").has("filters") ? 0 : depth + 1)})`;
  if (op == "and" || op == "or") {
    const joined = listText(json.get("filters"), op == "and" ? " AND " : " OR ", depth, true);
    return depth == 0 ? joined : `(${joined})`;
  }
  if (op == "true" || op == "false") return op;
  if (op == "opaque") return json.getText("text");
  if (op == "isNull" || op == "isNotNull") return `${column} IS ${op == "isNull" ? "" : "NOT "}NULL`;
  if (op == "in") return `${column} IN (${listText(json.get("values"), ", ", depth, false)})`;
  const operand = json.has("otherColumn") ? json.getText("otherColumn") : literalText(json.get("value"));
  return `${column} ${op == "like" ? "LIKE" : op} ${operand}`;
}

export function filterText(json: Json): string {
  return shortened(partText(json, 0), LONGEST_FILTER);
}
