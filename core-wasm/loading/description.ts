import { counted, printable, shortened } from "../errors/wording";
import { Json } from "../json/json";
import { countIn } from "./surveyed-file";

/** One long name would otherwise lengthen every line. */
const WIDEST_PADDING = 200;

function padded(rows: string[][]): string[] {
  const widths = [0, 0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < widths.length; j++) widths[j] = max(widths[j], min(rows[i][j].length, WIDEST_PADDING));
  }
  const lines: string[] = [];
  for (let i = 0; i < rows.length; i++) {
    let line = "";
    for (let j = 0; j < widths.length; j++) line += `  ${rows[i][j].padEnd(widths[j])}`;
    lines.push(printable(`${line}  ${rows[i][widths.length]}`).trimEnd());
  }
  return lines;
}

/** Files that are alike share a line. */
function fileLines(layouts: Json): string[] {
  const kinds: string[] = [];
  const firsts: string[] = [];
  const counts: i32[] = [];
  for (let i = 0; i < layouts.length; i++) {
    const kind = layouts.at(i).getTexts("findings").join(", ");
    if (!kinds.includes(kind)) {
      kinds.push(kind);
      firsts.push(shortened(layouts.at(i).getText("name"), 300));
      counts.push(0);
    }
    counts[kinds.indexOf(kind)] += 1;
  }
  const lines: string[] = [];
  for (let i = 0; i < kinds.length; i++) {
    lines.push(`${firsts[i]}${counts[i] > 1 ? ` and ${counted(counts[i] - 1, "other file")}` : ""}: ${kinds[i]}`);
  }
  return lines;
}

function findBy(list: Json, key: string, value: string): Json | null {
  for (let i = 0; i < list.length; i++) {
    if (list.at(i).getText(key) == value) return list.at(i);
  }
  return null;
}

/** What was detected and mapped. `plan` has the source's `columns`, and `write` is the plan of the write. */
export function describeLoad(layouts: Json, plan: Json, write: Json): string {
  const rows: string[][] = [];
  const columns = plan.get("columns");
  for (let i = 0; i < columns.length; i++) {
    const column = columns.at(i);
    const pair = findBy(write.get("columns"), "from", column.getText("name"));
    const remarks = [column.getText("remark"), pair ? pair.getText("note") : "left out"].filter(
      (remark) => remark != "",
    );
    const to = pair ? `-> ${shortened(pair.getText("name"))}` : "";
    const type = pair ? pair.getText("type") : column.getText("type");
    const databaseType = pair && !pair.getText("note").startsWith("sized") ? pair.getText("databaseType") : "";
    rows.push([shortened(column.getText("name")), type, to, databaseType, remarks.join("; ")]);
  }
  const lines = fileLines(layouts).concat(padded(rows));
  if (countIn(plan, "emptyRows") > 0) lines.push(`Passed over ${counted(countIn(plan, "emptyRows"), "empty row")}.`);
  return lines.join("\n");
}
