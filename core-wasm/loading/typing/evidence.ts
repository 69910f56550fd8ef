import { Json, JSON_NULL } from "../../json/json";

/** How many values of a column are so. A survey stops counting a kind that the column cannot be. */
export const enum Sign {
  /** Neither NULL nor blank. */
  Value,
  Boolean,
  Number,
  Date,
  Point,
  Comma,
  VagueDot,
  VagueComma,
  Padded,
  Doubtful,
  PlainlyReal,
  Exponent,
  Special,
  /** A double would not give the number back. */
  NoDouble,
  /** That has not been checked, since it is slow. */
  MaybeDouble,
  DayFirst,
  MonthFirst,
  /** Either order gives a date, and not the same. */
  VagueDate,
  Ordered,
  Dotted,
  ShortYear,
  Clock,
  Zone,
  TooFine,
  // Of the rest, the largest counts.
  WholeDigits,
  Places,
  SignificantDigits,
  /** The digits before a vague mark. */
  VagueDotDigits,
  VagueCommaDigits,
  /** Those that the largest whole number needs. */
  Bits,
  Count,
}

/** The first value that shows something, for the user to look at. */
export const enum Example {
  Text,
  VagueNumber,
  VagueDate,
  ShortYear,
  Count,
}

/** What a column's values have in common. */
@final
export class Evidence {
  private readonly signs: StaticArray<i64> = new StaticArray<i64>(Sign.Count);
  private readonly examples: Json[] = new Array<Json>(Example.Count).fill(JSON_NULL);

  get(sign: Sign): i64 {
    return unchecked(this.signs[sign]);
  }

  has(sign: Sign): bool {
    return this.get(sign) > 0;
  }

  size(sign: Sign): i32 {
    return <i32>this.get(sign);
  }

  isAll(sign: Sign): bool {
    return this.get(sign) == this.get(Sign.Value);
  }

  add(sign: Sign): void {
    unchecked((this.signs[sign] += 1));
  }

  raise(sign: Sign, size: i32): void {
    if (size > this.get(sign)) unchecked((this.signs[sign] = size));
  }

  /** It has a `text` and a `line`, and once it is merged a `file`. */
  example(kind: Example): Json {
    return unchecked(this.examples[kind]);
  }

  setExample(kind: Example, text: string, line: i64): void {
    this.examples[kind] = Json.object().setText("text", text).setInteger("line", line);
  }

  /** Adds that of a later part. */
  merge(json: Json, fileName: string, linesBefore: i64): void {
    for (let sign = 0; sign < Sign.Count; sign++) {
      const value = I64.parseInt(json.get("signs").at(sign).scalar);
      this.signs[sign] = sign < Sign.WholeDigits ? this.get(sign) + value : max(this.get(sign), value);
    }
    for (let kind = 0; kind < Example.Count; kind++) {
      const example = json.get("examples").at(kind);
      if (example.isNull || !this.example(kind).isNull) continue;
      this.setExample(kind, example.getText("text"), linesBefore + example.getInteger("line"));
      this.example(kind).setText("file", fileName);
    }
  }

  toJson(): Json {
    const signs = Json.list();
    for (let sign = 0; sign < Sign.Count; sign++) signs.push(Json.integer(this.get(sign)));
    return Json.object().set("signs", signs).set("examples", Json.holding(this.examples, null));
  }
}
