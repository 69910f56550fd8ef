import { withCommas } from "../errors/wording";
import { lowerCase } from "../values/characters";
import { parseInteger } from "../values/decimal";

export const MAX_PARTITIONS = 10000;

export enum OptionKind {
  Text,
  Flag,
  Count,
  Choice,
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
  /** The names that the replaced connectors have for it. */
  aliases: string[] = [];
  /** What holds when it is not given, for the reference. */
  usual: string;

  /** `meaning` is Markdown, from which docs/options.md is made. */
  constructor(
    readonly name: string,
    readonly kind: OptionKind,
    readonly fallback: string,
    readonly meaning: string,
  ) {
    this.usual = fallback;
  }

  also(alias: string): OptionSpec {
    this.aliases.push(alias);
    return this;
  }

  usually(usual: string): OptionSpec {
    this.usual = usual;
    return this;
  }

  get allowedValues(): string {
    const choices = this.choices;
    if (this.kind == OptionKind.Text) return "text";
    if (this.kind == OptionKind.Flag) return "true or false";
    if (this.kind == OptionKind.Choice) return `${choices.slice(0, -1).join(", ")} or ${choices[choices.length - 1]}`;
    return `a whole number from ${withCommas(this.least)} to ${withCommas(this.most)}`;
  }

  /** Gives the value in its one spelling, or null if the option does not take it. */
  normalised(value: string): string | null {
    // In the IRIS connector, naming no column asks for a system key.
    if (this.name == "shard" && value.trim() == "") return "true";
    if (this.kind == OptionKind.Text) return value;
    const word = lowerCase(value.trim());
    if (this.kind == OptionKind.Flag) return word == "true" || word == "false" ? word : null;
    if (this.kind == OptionKind.Choice) return this.choices.includes(word) ? word : null;
    const number = parseInteger(word);
    if (!number || number.signedLow < this.least || number.signedLow > this.most) return null;
    return number.signedLow.toString();
  }
}

export class OptionGroup {
  constructor(
    readonly title: string,
    use: Use,
    readonly specs: OptionSpec[],
  ) {
    for (let i = 0; i < specs.length; i++) specs[i].use = use;
  }
}

export function text(name: string, meaning: string): OptionSpec {
  return new OptionSpec(name, OptionKind.Text, "", meaning);
}

export function flag(name: string, fallback: bool, meaning: string): OptionSpec {
  return new OptionSpec(name, OptionKind.Flag, fallback ? "true" : "false", meaning);
}

export function count(name: string, fallback: i32, least: i64, most: i64, meaning: string): OptionSpec {
  const spec = new OptionSpec(name, OptionKind.Count, fallback.toString(), meaning);
  spec.least = least;
  spec.most = most;
  return spec;
}

/** The first choice is the default. */
export function choice(name: string, choices: string, meaning: string): OptionSpec {
  const words = choices.split(" ");
  const spec = new OptionSpec(name, OptionKind.Choice, words[0], meaning);
  spec.choices = words;
  return spec;
}
