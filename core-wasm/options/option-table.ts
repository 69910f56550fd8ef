import { lowerCase, splitWords } from "../values/characters";

export enum OptionKind {
  Text,
  Flag,
  Count,
  Choice,
  /** Accepted so that one set of options serves a read and a write. A read ignores it. */
  ForWrites,
  /** Known from the connectors that Shardwise replaces. Ignoring it could change the result. */
  Unsupported,
}

export class OptionSpec {
  least: i64 = 0;
  most: i64 = i32.MAX_VALUE;
  choices: string[] = [];

  constructor(
    readonly name: string,
    readonly kind: OptionKind,
    readonly fallback: string = "",
  ) {}
}

export const MAX_PARTITIONS = 10000;

function text(name: string): OptionSpec {
  return new OptionSpec(name, OptionKind.Text);
}

function flag(name: string, fallback: string): OptionSpec {
  return new OptionSpec(name, OptionKind.Flag, fallback);
}

function count(name: string, fallback: string, least: i64, most: i64): OptionSpec {
  const spec = new OptionSpec(name, OptionKind.Count, fallback);
  spec.least = least;
  spec.most = most;
  return spec;
}

function choice(name: string, choices: string[]): OptionSpec {
  const spec = new OptionSpec(name, OptionKind.Choice, choices[0]);
  spec.choices = choices;
  return spec;
}

function group(kind: OptionKind, names: string): OptionSpec[] {
  const words = splitWords(names);
  const specs: OptionSpec[] = [];
  for (let i = 0; i < words.length; i++) specs.push(new OptionSpec(words[i], kind));
  return specs;
}

const READ_OPTIONS: OptionSpec[] = [
  text("url"),
  text("shards"),
  text("user"),
  text("password"),
  text("driver"),
  text("dbtable"),
  text("table"),
  text("query"),
  text("partitionColumn"),
  text("lowerBound"),
  text("upperBound"),
  count("numPartitions", "0", 1, MAX_PARTITIONS),
  count("queryTimeout", "0", 0, 2000000),
  count("fetchsize", "0", 0, i32.MAX_VALUE),
  count("batchBytes", "2097152", 1, 268435456),
  text("sessionInitStatement"),
  text("customSchema"),
  flag("preferTimestampNTZ", "false"),
  choice("unrepresentable", ["error", "null"]),
  flag("pushDownPredicate", "true"),
  flag("pushDownAggregate", "true"),
  flag("pushDownLimit", "true"),
  flag("pushDownOffset", "true"),
  flag("pushDownTableSample", "false"),
];

const WRITE_OPTIONS = group(
  OptionKind.ForWrites,
  "batchsize isolationLevel truncate cascadeTruncate createTableOptions createTableColumnTypes tableComment",
);

const UNSUPPORTED_OPTIONS = group(
  OptionKind.Unsupported,
  "keytab principal refreshKrb5Config connectionProvider prepareQuery nodes",
);

const ALL_OPTIONS = READ_OPTIONS.concat(WRITE_OPTIONS).concat(UNSUPPORTED_OPTIONS);

/** Letter case and `_` mean nothing in an option's name. */
export function optionKey(name: string): string {
  return lowerCase(name).replaceAll("_", "");
}

function indexByKey(specs: OptionSpec[]): Map<string, OptionSpec> {
  const index = new Map<string, OptionSpec>();
  for (let i = 0; i < specs.length; i++) index.set(optionKey(specs[i].name), specs[i]);
  return index;
}

const OPTIONS_BY_KEY = indexByKey(ALL_OPTIONS);

export function findOption(name: string): OptionSpec | null {
  const key = optionKey(name);
  return OPTIONS_BY_KEY.has(key) ? OPTIONS_BY_KEY.get(key) : null;
}

export function optionNames(): string[] {
  return ALL_OPTIONS.map<string>((spec) => spec.name);
}
