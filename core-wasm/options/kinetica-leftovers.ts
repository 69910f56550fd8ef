import { OPTION_UNKNOWN, OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { nearest, quoted } from "../errors/wording";
import { lowerCase, splitWords } from "../values/characters";
import { Use } from "./option-spec";
import { optionKey, optionNames } from "./option-table";
import { Settings } from "./settings";

// The dotted properties that are no options of ours. None may reach a driver, which would ignore it.

const FAMILIES = splitWords("database. egress. ingester. spark. ssl. table.");
const LOADER_FAMILY = "source.";

/** A property of later versions of Kinetica's connector. */
class Leftover {
  constructor(
    readonly name: string,
    readonly use: Use,
    /** The values that ask for what Shardwise does anyway, separated by spaces. */
    readonly harmless: string,
    /** Whether any other would change what is read or written. */
    readonly isGrave: bool,
    readonly advice: string,
  ) {}
}

// prettier-ignore
const LEFTOVERS: Leftover[] = [
  new Leftover("ingester.fail_on_errors", Use.Writes, "true", false, "A row that cannot be written always fails the write."),
  new Leftover("ingester.analyze_data_only", Use.Writes, "false", true, "To see the statements, use shardwise copy --dry-run."),
  new Leftover("ingester.flatten_source_schema", Use.Writes, "false", true, "Flatten the data with select and explode."),
  new Leftover("ingester.use_timezone", Use.Writes, "utc gmt z gmt+0 gmt+0000 gmt+00:00", true, "Shift the times with to_utc_timestamp."),
  new Leftover("table.truncate_to_size", Use.Writes, "false", true, "Cut the text with substring, or set table.append_new_columns."),
  new Leftover("table.name_contains_schema", Use.Both, "true", true, "A dot in table.name always follows the schema."),
  new Leftover("egress.offset", Use.Reads, "0", true, "Use the DataFrame's offset."),
  new Leftover("egress.limit", Use.Reads, "-9999", true, "Use the DataFrame's limit."),
  new Leftover("spark.datasource_api_version", Use.Both, "v1 v2", false, "One source serves both."),
  new Leftover("database.primary_url", Use.Both, "", false, "Shardwise does not fail over to another cluster."),
  new Leftover("database.stream_url", Use.Both, "", false, "Shardwise reads no streams."),
];

function isInFamily(key: string): bool {
  return FAMILIES.includes(key.substring(0, key.indexOf(".") + 1));
}

function judge(leftover: Leftover, value: string, settings: Settings): void {
  const isUsed = leftover.use != (settings.writes ? Use.Reads : Use.Writes);
  if (!isUsed || value == "" || leftover.harmless.split(" ").includes(lowerCase(value))) return;
  if (!leftover.isGrave) settings.warn(`${leftover.name} is not used. ${leftover.advice}`);
  else fail(OPTION_UNSUPPORTED, `${leftover.name} is ${quoted(value)}, which is not supported. ${leftover.advice}`);
}

function takeOut(name: string, value: string, settings: Settings): void {
  for (let i = 0; i < LEFTOVERS.length; i++) {
    if (optionKey(LEFTOVERS[i].name) != optionKey(name)) continue;
    judge(LEFTOVERS[i], value.trim(), settings);
    return;
  }
  const close = nearest(name, optionNames().concat(LEFTOVERS.map<string>((leftover) => leftover.name)));
  const advice = close != "" ? `Did you mean ${close}?` : "The properties are listed in docs/options.md.";
  fail(OPTION_UNKNOWN, `there is no property ${quoted(name)}. ${advice}`);
}

export function takeOutLeftovers(settings: Settings): void {
  const others = settings.options.others;
  const names = others.keys();
  for (let i = 0; i < names.length; i++) {
    const key = optionKey(names[i]);
    if (isInFamily(key)) takeOut(names[i], others.get(names[i]), settings);
    if (isInFamily(key) || key.startsWith(LOADER_FAMILY)) others.delete(names[i]);
  }
}
