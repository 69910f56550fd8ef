import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { listAsText } from "./lists";
import { OptionSpec, Use } from "./option-spec";
import { findOption } from "./option-table";

/** The user's options, checked, under their proper names. */
export class Options {
  private readonly values: Map<string, string> = new Map();
  /** Options that are not ours. They are meant for the driver, or misspelt. */
  readonly others: Map<string, string> = new Map();
  /** The login of Spark's settings, for a database that has no other. */
  defaultUser: string = "";
  defaultPassword: string = "";
  /** What the format's name implies, and no option says. */
  speaksKinetica: bool = false;
  mergesSchemas: bool = false;
  sizesNumbers: bool = true;

  static parse(json: Json, writes: bool): Options {
    const options = new Options();
    const names = json.keys();
    for (let i = 0; i < names.length; i++) {
      const spec = findOption(names[i]);
      const value = listAsText(spec ? spec.name : "", json.get(names[i]));
      if (value.isNull || (spec && spec.use == (writes ? Use.Reads : Use.Writes))) continue;
      // In the properties of Kinetica's connector, an empty value is unset.
      if (spec && names[i].includes(".") && value.isScalar && value.scalar.trim() == "") continue;
      if (!value.isScalar) fail(OPTION_INVALID, `${quoted(names[i])} takes text, a number, true or false.`);
      else if (spec) options.add(spec, value.scalar, names[i].includes(".") ? names[i] : spec.name);
      else options.others.set(names[i], value.scalar);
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

  /** Sets an option that the user has left out. `origin` says where the value is from. */
  offer(name: string, value: string, origin: string = ""): void {
    if (!this.has(name) && value != "") this.add(findOption(name)!, value, origin);
  }

  /** With "", the option is as if it had not been given. */
  replace(name: string, value: string): void {
    if (value == "") this.values.delete(name);
    else this.values.set(name, value);
  }

  /** A copy of our own options, in which one has another value. */
  with(name: string, value: string): Options {
    const copy = new Options();
    const names = this.values.keys();
    for (let i = 0; i < names.length; i++) copy.values.set(names[i], this.values.get(names[i]));
    copy.speaksKinetica = this.speaksKinetica;
    copy.mergesSchemas = this.mergesSchemas;
    copy.sizesNumbers = this.sizesNumbers;
    copy.replace(name, value);
    return copy;
  }

  private add(spec: OptionSpec, given: string, origin: string): void {
    const value = spec.normalised(given);
    if (value === null) {
      fail(OPTION_INVALID, `${origin} is ${quoted(given)}. Give ${spec.allowedValues}.`);
    } else if (value != "" && this.has(spec.name) && this.text(spec.name) != value) {
      const names = [spec.name].concat(spec.aliases).join(" or ");
      fail(OPTION_INVALID, `${names} is given twice, with different values. Give it once.`);
    } else if (value != "") {
      this.values.set(spec.name, value);
    }
  }
}
