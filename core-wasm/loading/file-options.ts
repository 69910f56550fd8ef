import { OPTION_INVALID, OPTION_MISSING, OPTION_UNKNOWN } from "../errors/codes";
import { fail } from "../errors/failure";
import { nearest, quoted } from "../errors/wording";
import { Json } from "../json/json";
import { choice, count, flag, OptionGroup, OptionSpec, text, Use } from "../options/option-spec";
import { findOption, optionKey } from "../options/option-table";
import { MOST_REJECTS } from "../rejects/marking";
import { lowerCase } from "../values/characters";

const JOB_PREFIX = "source.";
const NAMED_CHARACTERS = ["tab", "\\t", "comma", "semicolon", "pipe", "space"];
const CHARACTERS = "\t\t,;| ";

// prettier-ignore
export const FILE_OPTIONS = new OptionGroup("Loading files", Use.Writes, [
  text("data_path", "In a [job](loading.md#on-spark), where all of these start with `source.`: a file, a folder or a pattern"),
  text("sql_file", "In a job: a file with a query, in place of `data_path`"),
  choice("format", "csv tsv json jsonl parquet arrow avro orc", "Avro and ORC need Spark, and Arrow needs `shardwise load`").also("data_format").usually("detected"),
  text("encoding", "Such as `utf-8`, `utf-16le` or `windows-1250`").usually("detected"),
  text("delimiter", "One character, or `tab`").usually("detected"),
  text("quote", "One character, or `none`").usually('`"`'),
  choice("escape", "quote backslash", "What stands before a quote in a quoted value").usually("detected"),
  flag("header", true, "Whether the first row names the columns. Without it they go by position").also("csv_header").usually("detected"),
  count("skipLines", 0, 0, 1000, "The lines above the header, or above the first row").usually("detected"),
  flag("skipEmptyRows", true, "`false`: a row that has nothing but its delimiters is a row of NULLs"),
  text("nullValue", "A text that stands for NULL unless it is in quotes, such as `NA`. If it is empty, `\"\"` is NULL too"),
  choice("decimal", "point comma", "The decimal mark. The other one may group thousands").usually("detected"),
  choice("dateOrder", "dmy mdy ymd", "How to read 03/04/2024").usually("detected"),
  count("firstYear", 0, 1, 9900, "The earliest year that one of two digits stands for, such as 1950").usually("none"),
  text("columnTypes", "Types for some columns, in the words of `customSchema`: `zip STRING, total DECIMAL(12,2)`").usually("the table's, or detected"),
  count("maxRejects", 0, 0, MOST_REJECTS, "How many [bad rows](loading.md#bad-rows) may be left out"),
  text("rejectFile", "Where those go"),
]);

function specNamed(name: string): OptionSpec | null {
  const specs = FILE_OPTIONS.specs;
  for (let i = 0; i < specs.length; i++) {
    const keys = [specs[i].name].concat(specs[i].aliases).map<string>((own) => optionKey(own));
    if (keys.includes(optionKey(name))) return specs[i];
  }
  return null;
}

function nearestName(name: string): string {
  let names: string[] = [];
  const specs = FILE_OPTIONS.specs;
  for (let i = 0; i < specs.length; i++) names = names.concat([specs[i].name]).concat(specs[i].aliases);
  return nearest(name, names);
}

/** `prefix` is that of the name, or "". */
function failUnknown(name: string, prefix: string): void {
  const close = nearestName(name.substring(prefix.length));
  const advice = close != "" ? `Did you mean ${prefix}${close}?` : "They are listed in docs/options.md.";
  fail(OPTION_UNKNOWN, `there is no ${prefix == "" ? "option" : "property"} ${quoted(name)}. ${advice}`);
}

/** The options of a load that are about its source. */
export class FileOptions {
  /** The others, which are the write's. */
  readonly rest: Json = Json.object();
  private readonly values: Map<string, string> = new Map();

  /** `isJob` is for the Spark loader. */
  private constructor(readonly isJob: bool) {}

  static parse(request: Json): FileOptions {
    const options = new FileOptions(request.get("host").getText("kind") == "spark");
    const given = request.get("options");
    const names = given.keys();
    for (let i = 0; i < names.length; i++) options.take(names[i], given.valueAt(i));
    options.checkRejects();
    options.character("delimiter");
    if (options.text("quote") != "none") options.character("quote");
    return options;
  }

  has(name: string): bool {
    return this.values.has(name);
  }

  text(name: string): string {
    return this.has(name) ? this.values.get(name) : specNamed(name)!.fallback;
  }

  flag(name: string): bool {
    return this.text(name) == "true";
  }

  count(name: string): i32 {
    return I32.parseInt(this.text(name));
  }

  /** "" if it is not given. */
  character(name: string): string {
    const value = this.text(name);
    const named = NAMED_CHARACTERS.indexOf(lowerCase(value));
    if (named >= 0) return CHARACTERS.charAt(named);
    if (value.length > 1 || value.charCodeAt(0) > 0x7e || value == "\n" || value == "\r")
      fail(OPTION_INVALID, `${this.nameOf(name)} is ${quoted(value)}. Give one ASCII character, or tab.`);
    return value;
  }

  /** As this user would write it. */
  nameOf(name: string): string {
    return this.isJob ? JOB_PREFIX + (name == "header" ? "csv_header" : name == "format" ? "data_format" : name) : name;
  }

  private take(name: string, value: Json): void {
    const isPrefixed = lowerCase(name).startsWith(JOB_PREFIX);
    // A read's word for the same, which the write would ignore.
    const own = optionKey(name) == "customschema" ? "columnTypes" : name;
    const spec = specNamed(isPrefixed ? name.substring(JOB_PREFIX.length) : own);
    if (!spec && isPrefixed) failUnknown(name, JOB_PREFIX);
    if (!spec && !findOption(name) && nearestName(name) != "") failUnknown(name, "");
    if (!spec) this.rest.set(name, value);
    if (!spec || (value.scalar == "" && (this.isJob || spec.name != "nullValue"))) return;
    const normal = spec.normalised(value.scalar);
    if (normal === null) fail(OPTION_INVALID, `${name} is ${quoted(value.scalar)}. Give ${spec.allowedValues}.`);
    else if (this.has(spec.name) && this.text(spec.name) != normal)
      fail(OPTION_INVALID, `${name} is given twice. Give it once.`);
    else this.values.set(spec.name, normal);
  }

  private checkRejects(): void {
    const limit = this.nameOf("maxRejects");
    const file = this.nameOf("rejectFile");
    if (this.count("maxRejects") > 0 && !this.has("rejectFile"))
      fail(OPTION_MISSING, `${limit} leaves rows out, and they would be lost. Give ${file} too.`);
    if (this.has("rejectFile") && !this.has("maxRejects"))
      fail(OPTION_MISSING, `${file} is given, but not how many rows may go there. Give ${limit} too.`);
  }
}
