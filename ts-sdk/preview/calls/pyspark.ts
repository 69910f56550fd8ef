import type { SortKey } from "../../src/filters/order.js";
import { type Job, type Option, quoted } from "./job.js";
import { PythonFilter, sparkName } from "./python-filter.js";

function optionCall([name, value]: Option): string {
  return `.option(${quoted(name)}, ${quoted(value)})`;
}

function sortKey({ column, descending, nullsFirst }: SortKey, printer: PythonFilter): string {
  const nulls = nullsFirst === undefined ? "" : `_nulls_${nullsFirst ? "first" : "last"}`;
  return `${printer.column(column)}.${descending ? "desc" : "asc"}${nulls}()`;
}

function chain(calls: (string | undefined)[]): string {
  return `(\n${calls.flatMap((call) => (call ? [`    ${call}\n`] : [])).join("")})`;
}

export function pysparkCall(job: Job): string {
  const { filter, orderBy, offset, limit, columns, write } = job;
  const printer = new PythonFilter(true, job.tableSchema);
  const conditions = filter?.op === "and" ? (filter.filters ?? []) : filter ? [filter] : [];
  const keys = job.sortKeys.map((key) => sortKey(key, printer));
  const read = chain([
    'spark.read.format("shardwise")',
    `.options(url=url, dbtable=${quoted(job.source)})`,
    ...job.readOptions.map(optionCall),
    ".load()",
    ...conditions.map((condition) => `.where(${printer.expression(condition)})`),
    orderBy && `.orderBy(${keys.join(", ")})`,
    offset && `.offset(${BigInt(offset)})`,
    limit && `.limit(${BigInt(limit)})`,
    columns && `.select(${columns.map(sparkName).join(", ")})`,
  ]);
  const imports = ["import shardwise.spark", ...[...printer.imports].sort()].join("\n");
  const start = `${imports}\n\nshardwise.spark.install(spark)\nurl = ${quoted(job.url)}\ndf = ${read}`;
  if (!write) return start;
  return `${start}\n${chain([
    'df.write.format("shardwise")',
    `.options(url=url, dbtable=${quoted(write.table)})`,
    ...job.writeOptions.map(optionCall),
    `.mode(${quoted(write.mode)})`,
    ".save()",
  ])}`;
}
