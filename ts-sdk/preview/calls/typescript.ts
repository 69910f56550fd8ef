import { block, type Job, type Option, quoted, quotedList } from "./job.js";

function member([name, value]: Option): string {
  return `${/^[a-z]\w*$/i.test(name) ? name : quoted(name)}: ${valueText(name, value)}`;
}

/** The SDK declares flags and counts as such. Bounds and names are text, whatever they look like. */
function valueText(name: string, value: string): string {
  if (/bound|column$|comment|user|password/i.test(name)) return quoted(value);
  if (/^(true|false)$/i.test(value)) return value.toLowerCase();
  return /^\d{1,15}$/.test(value) ? String(Number(value)) : quoted(value);
}

function count(digits: string): string {
  return `${BigInt(digits)}${Number.isSafeInteger(Number(digits)) ? "" : "n"}`;
}

export function typescriptCall(job: Job): string {
  const { write, columns, where, orderBy, limit, offset } = job;
  const read = [
    "url",
    `table: ${quoted(job.source)}`,
    columns && `columns: ${quotedList(columns)}`,
    where && `where: ${quoted(where)}`,
    orderBy && `orderBy: ${quoted(orderBy)}`,
    limit && `limit: ${count(limit)}`,
    offset && `offset: ${count(offset)}`,
    ...job.readOptions.map(member),
  ];
  const start = `import { read${write ? ", write" : ""} } from "shardwise";

const url = ${quoted(job.url)};
const scan = read({\n${block(read, "  ")}});\n`;
  if (!write) return `${start}const table = await scan.toTable();`;
  const target = [
    "url",
    `table: ${quoted(write.table)}`,
    `mode: ${quoted(write.mode)}`,
    ...job.writeOptions.map(member),
  ];
  return `${start}await write(scan, {\n${block(target, "  ")}});`;
}
