import { lowerCase, splitWords } from "../values/characters";

export enum OptionKind {
  Text,
  Flag,
  Count,
  Choice,
  /** Known from the connectors that Shardwise replaces. Ignoring it could change the result. */
  Unsupported,
}

/** One set of options serves a read and a write, and each ignores those of the other. */
export enum Use {
  Both,
  Reads,
  Writes,
}

export class OptionSpec {
  use: Use = Use.Both;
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

function only(use: Use, specs: OptionSpec[]): OptionSpec[] {
  for (let i = 0; i < specs.length; i++) specs[i].use = use;
  return specs;
}

const COMMON_OPTIONS: OptionSpec[] = [
  text("url"),
  text("shards"),
  text("user"),
  text("password"),
  text("driver"),
  text("dbtable"),
  text("table"),
  text("query"),
  count("numPartitions", "0", 1, MAX_PARTITIONS),
  count("queryTimeout", "0", 0, 2000000),
  count("batchBytes", "2097152", 1, 268435456),
  text("sessionInitStatement"),
  flag("direct", "true"),
  text("workerHost"),
];

const READ_OPTIONS = only(Use.Reads, [
  text("nodes"),
  count("mfpi", "0", 1, MAX_PARTITIONS),
  text("partitionColumn"),
  text("lowerBound"),
  text("upperBound"),
  count("fetchsize", "0", 0, i32.MAX_VALUE),
  text("customSchema"),
  flag("preferTimestampNTZ", "false"),
  choice("unrepresentable", ["error", "null"]),
  flag("pushDownPredicate", "true"),
  flag("pushDownAggregate", "true"),
  flag("pushDownLimit", "true"),
  flag("pushDownOffset", "true"),
  flag("pushDownTableSample", "false"),
]);

const WRITE_OPTIONS = only(Use.Writes, [
  choice("mode", ["error", "errorifexists", "append", "overwrite", "ignore"]),
  text("upsert"),
  flag("atomic", "true"),
  flag("evolve", "false"),
  flag("rightSize", "false"),
  flag("mapColumnsByName", "true"),
  count("batchsize", "1000", 1, i32.MAX_VALUE),
  choice("isolationLevel", ["none", "read_uncommitted", "read_committed", "repeatable_read", "serializable"]),
  flag("truncate", "false"),
  flag("cascadeTruncate", "false"),
  text("createTableOptions"),
  text("createTableColumnTypes"),
  text("tableComment"),
  text("shard"),
  text("shardServers"),
  flag("autobalance", "true"),
]);

const UNSUPPORTED_OPTIONS = group(
  OptionKind.Unsupported,
  "keytab principal refreshKrb5Config connectionProvider prepareQuery",
);

const ALL_OPTIONS = COMMON_OPTIONS.concat(READ_OPTIONS).concat(WRITE_OPTIONS).concat(UNSUPPORTED_OPTIONS);

/** Letter case and `_` mean nothing in an option's name. */
export function optionKey(name: string): string {
  return lowerCase(name).replaceAll("_", "");
}

function indexByKey(specs: OptionSpec[]): Map<string, OptionSpec> {
  const index = new Map<string, OptionSpec>();
  for (let i = 0; i < specs.length; i++) index.set(optionKey(specs[i].name), specs[i]);
  // The names that the Kinetica connector has for them.
  index.set(optionKey("table.append_new_columns"), index.get("evolve"));
  index.set(optionKey("table.map_columns_by_name"), index.get("mapcolumnsbyname"));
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
