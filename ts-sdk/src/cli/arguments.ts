import type { Command } from "commander";

import { ShardwiseError } from "../errors.js";
import type { ReadOptions } from "../read/options.js";
import { interruption } from "./interruption.js";

export interface SourceFlags {
  columns?: string;
  where?: string;
  orderBy?: string;
  limit?: string;
  offset?: string;
  partitions?: string;
  option?: string[];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Adds what `read`, `plan` and `copy` all take. */
export function withSourceArguments(command: Command): Command {
  return command
    .argument("<url>", "postgresql://user@host/database, mariadb://..., sqlite:PATH or odbc:...")
    .argument("<source>", "a table, a view or a SELECT")
    .option("--columns <a,b>", 'the columns to read; put a name that has a comma in "quotes"')
    .option("--where <text>", "a condition, such as \"total > 100 AND note LIKE 'a%'\"")
    .option("--order-by <text>", 'columns, such as "total DESC, id"')
    .option("--limit <n>", "the most rows")
    .option("--offset <n>", "rows to skip first")
    .option("--partitions <n>", "the most partitions; by default it follows from the size")
    .option("-o, --option <name=value>", "any option of docs/options.md; may be repeated", collect);
}

function columnNames(list: string): string[] {
  const names = list.match(/\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]+/g)?.map((name) => name.trim()) ?? [];
  if (names.length === 0) throw new ShardwiseError("USAGE", "--columns names no column. Write --columns a,b.");
  return names.map((name) => (/^".*"$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name));
}

/** Adds pairs of the form name=value to the options that flags have set. */
export function namedOptions(fixed: Record<string, unknown>, pairs: string[] = []): Record<string, unknown> {
  const options = new Map(Object.entries(fixed));
  for (const pair of pairs) {
    const [, name, value] = /^([\w.-]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new ShardwiseError("USAGE", "an option is name=value, as in -o partitionColumn=id.");
    if (options.has(name) && options.get(name) !== value) {
      throw new ShardwiseError("USAGE", `the option ${name} is given twice. Give it once.`);
    }
    options.set(name, value);
  }
  return Object.fromEntries(options);
}

export function readOptions(url: string, source: string, flags: SourceFlags): ReadOptions {
  const options = new Map<string, unknown>([
    ["url", url],
    ["table", source],
  ]);
  if (flags.columns !== undefined) options.set("columns", columnNames(flags.columns));
  for (const name of ["where", "orderBy", "limit", "offset"] as const) {
    if (flags[name] !== undefined) options.set(name, flags[name]);
  }
  if (flags.partitions !== undefined) options.set("numPartitions", flags.partitions);
  return { ...namedOptions(Object.fromEntries(options), flags.option), signal: interruption };
}
