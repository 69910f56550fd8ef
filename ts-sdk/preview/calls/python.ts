import { block, type Job, type Option, quoted, quotedList } from "./job.js";
import { PythonFilter } from "./python-filter.js";

const INDENT = "    ";

/** A name with a dot can be no keyword. */
export function keywordArgument([name, value]: Option): string {
  return /^[a-z]\w*$/i.test(name) ? `${name}=${quoted(value)}` : `**{${quoted(name)}: ${quoted(value)}}`;
}

/** The sides of an AND get a line each. */
function filterArgument({ filter }: Job, printer: PythonFilter): string | undefined {
  if (filter?.op !== "and") return filter && `filter=${printer.expression(filter)}`;
  const parts = (filter.filters ?? []).map((part) => printer.expression(part));
  return `filter=[\n${block(parts, INDENT.repeat(2))}${INDENT}]`;
}

function script(job: Job, statements: (readArguments: string) => string): string {
  const { columns, orderBy, limit, offset } = job;
  const printer = new PythonFilter(false, job.tableSchema);
  const read = [
    "url",
    quoted(job.source),
    columns && `columns=${quotedList(columns)}`,
    filterArgument(job, printer),
    orderBy && `order_by=${quoted(orderBy)}`,
    limit && `limit=${BigInt(limit)}`,
    offset && `offset=${BigInt(offset)}`,
    ...job.readOptions.map(keywordArgument),
  ];
  const imports = ["import shardwise", ...[...printer.imports].sort()].join("\n");
  return `${imports}\n\nurl = ${quoted(job.url)}\n${statements(`\n${block(read, INDENT)}`)}`;
}

export function pythonCall(job: Job): string {
  const { write } = job;
  if (!write) return script(job, (read) => `table = shardwise.read(${read}).to_arrow()`);
  const target = ["scan", "url", quoted(write.table), `mode=${quoted(write.mode)}`];
  const written = block([...target, ...job.writeOptions.map(keywordArgument)], INDENT);
  return script(job, (read) => `scan = shardwise.read(${read})\nshardwise.write(\n${written})`);
}

export function pythonPlanCall(job: Job): string {
  return script(job, (read) => `plan = shardwise.plan(${read})\nprint(plan)`);
}
