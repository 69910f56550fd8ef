import { OPTION_INVALID, OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { lowerCase } from "../values/characters";
import { parseInteger } from "../values/decimal";
import { findOption, OptionKind, OptionSpec, Use } from "./option-table";

function allowedValues(spec: OptionSpec): string {
  if (spec.kind == OptionKind.Flag) return "true or false";
  if (spec.kind == OptionKind.Choice)
    return `${spec.choices.slice(0, -1).join(", ")} or ${spec.choices[spec.choices.length - 1]}`;
  return `a whole number from ${withCommas(spec.least)} to ${withCommas(spec.most)}`;
}

/** Gives the value in its one spelling, or null if the option does not take it. */
function normalised(spec: OptionSpec, value: string): string | null {
  // In the IRIS connector, naming no column asks for a system key.
  if (spec.name == "shard" && value.trim() == "") return "true";
  if (spec.kind == OptionKind.Text) return value;
  const word = lowerCase(value.trim());
  if (spec.kind == OptionKind.Flag) return word == "true" || word == "false" ? word : null;
  if (spec.kind == OptionKind.Choice) return spec.choices.includes(word) ? word : null;
  const number = parseInteger(word);
  if (!number || number.signedLow < spec.least || number.signedLow > spec.most) return null;
  return number.signedLow.toString();
}

/** The user's options, checked, under their proper names. */
export class Options {
  private readonly values: Map<string, string> = new Map();
  /** Options that are not ours. They are meant for the driver, or misspelt. */
  readonly others: Map<string, string> = new Map();

  static parse(json: Json, writes: bool): Options {
    const options = new Options();
    const names = json.keys();
    for (let i = 0; i < names.length; i++) {
      const value = json.get(names[i]);
      const spec = findOption(names[i]);
      if (spec && spec.use == (writes ? Use.Reads : Use.Writes)) continue;
      if (value.isScalar) options.add(names[i], value.scalar);
      else if (!value.isNull) fail(OPTION_INVALID, `${quoted(names[i])} takes text, a number, true or false.`);
    }
    return options;
  }

  has(name: string): bool {
    return this.values.has(name);
  }

  text(name: string): string {
    return this.values.has(name) ? this.values.get(name) : findOption(name)!.fallback;
  }

  flag(name: string): bool {
    return this.text(name) == "true";
  }

  count(name: string): i32 {
    return I32.parseInt(this.text(name));
  }

  /** Whether the user has said how many partitions a read should have. */
  get countsPartitions(): bool {
    return this.has("numPartitions") || this.has("mfpi");
  }

  /** A copy in which one option has another value, or with "" none. */
  with(name: string, value: string): Options {
    const copy = new Options();
    const names = this.values.keys();
    for (let i = 0; i < names.length; i++) copy.values.set(names[i], this.values.get(names[i]));
    if (value == "") copy.values.delete(name);
    else copy.values.set(name, value);
    return copy;
  }

  private add(name: string, given: string): void {
    const spec = findOption(name);
    if (!spec) {
      this.others.set(name, given);
      return;
    }
    if (spec.kind == OptionKind.Unsupported) {
      fail(OPTION_UNSUPPORTED, `this version does not support the option ${spec.name}. Leave it out.`);
      return;
    }
    const value = normalised(spec, given);
    if (value === null) {
      fail(OPTION_INVALID, `${spec.name} is ${quoted(given)}. Give ${allowedValues(spec)}.`);
    } else if (this.has(spec.name) && this.text(spec.name) != value) {
      fail(OPTION_INVALID, `${spec.name} is given twice, with different values. Give it once.`);
    } else if (value != "") {
      this.values.set(spec.name, value);
    }
  }
}
