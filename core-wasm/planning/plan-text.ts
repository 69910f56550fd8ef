import { counted, printable, shortened, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { COORDINATOR, NODES, SHARDS } from "../topology/topology";

const MOST_PARTITIONS_SHOWN = 12;
const MOST_ENDPOINTS_SHOWN = 12;
const LONGEST_SQL = 2000;

/** Pads each cell but the last to the width of its column. */
function alignedLines(rows: string[][]): string[] {
  const widths: i32[] = [];
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < rows[i].length; j++) {
      if (j == widths.length) widths.push(0);
      widths[j] = max(widths[j], rows[i][j].length);
    }
  }
  const lines: string[] = [];
  for (let i = 0; i < rows.length; i++) {
    const cells: string[] = [];
    for (let j = 0; j < rows[i].length; j++) cells.push(rows[i][j].padEnd(widths[j]));
    lines.push("  " + cells.join("  ").trimEnd());
  }
  return lines;
}

function aboutRows(holder: Json): string {
  return holder.has("estimatedRows") ? `, about ${counted(<i64>holder.getNumber("estimatedRows"), "row")}` : "";
}

function columnLines(schema: Json): string[] {
  const rows: string[][] = [];
  for (let i = 0; i < schema.length; i++) {
    const field = schema.at(i);
    const type = field.getText("type") + (field.getFlag("nullable") ? "" : " not null");
    rows.push([shortened(field.getText("name")), shortened(field.getText("databaseType")), "-> " + type]);
  }
  return alignedLines(rows);
}

function verdictLines(parts: Json, key: string): string[] {
  const lines: string[] = [];
  for (let i = 0; i < parts.length; i++) {
    const part = parts.at(i);
    lines.push(`  ${printable(part.getText(key))}`);
    lines.push(`     ${part.getText("verdict")}: ${printable(part.getText("reason"))}`);
  }
  return lines;
}

function splitLines(plan: Json): string[] {
  const endpoints = plan.get("endpoints");
  const lines: string[] = [];
  for (let i = 0; i < min(endpoints.length, MOST_ENDPOINTS_SHOWN); i++) {
    const endpoint = endpoints.at(i);
    const how =
      endpoint.getText("split") == "none"
        ? plan.get("partitions").length > 1
          ? "One partition a shard"
          : "One partition"
        : `By ${endpoint.getText("split")}`;
    const sentences = [`${how}: ${endpoint.getText("reason")}.`].concat(endpoint.getTexts("notes"));
    for (let j = 0; j < sentences.length; j++) {
      const line = "  " + printable(sentences[j]);
      if (!lines.includes(line)) lines.push(line);
    }
  }
  lines.push("  " + plan.getText("consistency"));
  return lines;
}

function partitionLines(partitions: Json): string[] {
  const lines: string[] = [];
  const shown = min(partitions.length, MOST_PARTITIONS_SHOWN);
  for (let i = 0; i < shown; i++) {
    const partition = partitions.at(i);
    const worker = partition.getTexts("preferredHosts").join(", ");
    const where = printable(partition.getText("endpoint") + (worker == "" ? "" : `, beside ${worker}`));
    lines.push(`  ${(i + 1).toString().padEnd(3)}${where}${aboutRows(partition)}`);
    lines.push(`     ${shortened(partition.getText("sql"), LONGEST_SQL)}`);
  }
  if (shown < partitions.length) lines.push(`  and ${withCommas(partitions.length - shown)} more`);
  return lines;
}

function routeLines(route: Json): string[] {
  const via = route.getText("via");
  const way = via == COORDINATOR ? "Through the coordinator" : `Straight from the ${via}`;
  return route.getText("reason") == "" ? [] : [`  ${way}: ${printable(route.getText("reason"))}.`];
}

function section(title: string, lines: string[]): string {
  return lines.length == 0 ? "" : `\n\n${title}\n${lines.join("\n")}`;
}

function severalOf(database: string, count: i32, noun: string): string {
  // The generic dialect's name is a phrase.
  return database.startsWith("a ") ? `${count} ${noun} of ${database}` : `${count} ${database} ${noun}`;
}

/** The plan for a person to read. Every host shows this same text. */
export function planText(plan: Json): string {
  const partitions = plan.get("partitions");
  const shards = plan.get("endpoints").length;
  const noun = plan.get("route").getText("via") == NODES ? NODES : SHARDS;
  const where = shards > 1 ? severalOf(plan.getText("database"), shards, noun) : plan.getText("database");
  const how = `${counted(partitions.length, "partition")}${aboutRows(plan)}`;
  return [
    `Read ${shortened(plan.getText("source"))} from ${where} in ${how}`,
    section("Columns", columnLines(plan.get("schema"))),
    section("Filters", verdictLines(plan.get("filters"), "filter")),
    section("Then", verdictLines(plan.get("operations"), "operation")),
    section("Route", routeLines(plan.get("route"))),
    section("Split", splitLines(plan)),
    section("Partitions", partitionLines(partitions)),
    section(
      "Warnings",
      plan.getTexts("warnings").map<string>((warning) => "  " + printable(warning)),
    ),
  ].join("");
}
