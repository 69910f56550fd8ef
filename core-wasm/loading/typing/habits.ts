import { fail } from "../../errors/failure";
import { quoted, shortened } from "../../errors/wording";
import { Json } from "../../json/json";
import { FILE_AMBIGUOUS } from "../codes";
import { FileOptions } from "../file-options";
import { DateOrder } from "../spelling/date";
import { Evidence, Example, Sign } from "./evidence";

const ORDERS = ["dmy", "mdy", "ymd"];

export function placeOf(example: Json): string {
  return `${shortened(example.getText("file"), 300)}, line ${example.getText("line")}`;
}

/** How the files write numbers and dates. A column that does not show it follows those that do. */
export class Habits {
  private hasPoints: bool = false;
  private hasCommas: bool = false;
  private hasDaysFirst: bool = false;
  private hasMonthsFirst: bool = false;

  /** `delimiters` are the different ones that the files have. */
  constructor(
    private readonly options: FileOptions,
    private readonly delimiters: string[],
  ) {}

  learn(evidence: Evidence): void {
    if (evidence.isAll(Sign.Number) && !evidence.has(Sign.Padded) && !evidence.isAll(Sign.Doubtful)) {
      this.hasPoints = this.hasPoints || evidence.has(Sign.Point);
      this.hasCommas = this.hasCommas || evidence.has(Sign.Comma);
    }
    if (evidence.isAll(Sign.Date) && !evidence.has(Sign.Dotted)) {
      this.hasDaysFirst = this.hasDaysFirst || evidence.has(Sign.DayFirst);
      this.hasMonthsFirst = this.hasMonthsFirst || evidence.has(Sign.MonthFirst);
    }
  }

  hasDecimalComma(name: string, evidence: Evidence): bool {
    if (this.options.has("decimal")) return this.options.text("decimal") == "comma";
    const isShown = evidence.has(Sign.Point) || evidence.has(Sign.Comma);
    const isComma = isShown ? evidence.get(Sign.Comma) > evidence.get(Sign.Point) : this.hasCommas;
    if (!evidence.has(Sign.VagueDot) && !evidence.has(Sign.VagueComma)) return isComma && isShown;
    if (this.areFilesAlike && (isComma ? this.allowsComma(evidence) : this.allowsPoint(evidence))) return isComma;
    const advice = `Set ${this.options.nameOf("decimal")} to point or comma`;
    this.stop(name, evidence.example(Example.VagueNumber), "may have a fraction or be thousands", advice);
    return false;
  }

  /** One file's values say nothing about a file that another program wrote. */
  private get areFilesAlike(): bool {
    return this.delimiters.length <= 1;
  }

  /** Semicolons are what a spreadsheet writes where the comma is decimal. */
  private allowsPoint(evidence: Evidence): bool {
    if (evidence.has(Sign.Point) || this.hasPoints) return true;
    return !evidence.has(Sign.VagueComma) && !this.delimiters.includes(";");
  }

  /** To take 1.234 for thousands needs more than a comma somewhere else: the column must have smaller numbers too. */
  private allowsComma(evidence: Evidence): bool {
    const isOwn = evidence.has(Sign.Comma);
    if (!isOwn && this.hasPoints) return false;
    if (this.delimiters.includes(",")) return isOwn && !evidence.has(Sign.VagueDot);
    return evidence.get(Sign.VagueDot) < evidence.get(Sign.Number);
  }

  orderOf(name: string, evidence: Evidence): DateOrder {
    if (this.options.has("dateOrder")) return ORDERS.indexOf(this.options.text("dateOrder"));
    const advice = `Set ${this.options.nameOf("dateOrder")} to`;
    if (evidence.has(Sign.ShortYear) && evidence.has(Sign.Ordered)) {
      const century = this.options.has("firstYear") ? "" : `, and ${this.centuryAdvice}`;
      this.stop(
        name,
        evidence.example(Example.ShortYear),
        "may start or end with its year",
        `${advice} dmy, mdy or ymd${century}`,
      );
    }
    if (evidence.has(Sign.VagueDate) && !this.areFilesAlike) this.stopAtOrder(name, evidence);
    const isShown = evidence.has(Sign.DayFirst) || evidence.has(Sign.MonthFirst);
    if (isShown)
      return evidence.get(Sign.MonthFirst) > evidence.get(Sign.DayFirst) ? DateOrder.MonthFirst : DateOrder.DayFirst;
    if (evidence.has(Sign.VagueDate) && this.hasDaysFirst == this.hasMonthsFirst) this.stopAtOrder(name, evidence);
    return this.hasMonthsFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;
  }

  firstYearOf(name: string, evidence: Evidence): i32 {
    if (evidence.has(Sign.ShortYear) && !this.options.has("firstYear"))
      this.stop(name, evidence.example(Example.ShortYear), "does not tell its century", `Set ${this.centuryAdvice}`);
    return this.options.count("firstYear");
  }

  private stopAtOrder(name: string, evidence: Evidence): void {
    const advice = `Set ${this.options.nameOf("dateOrder")} to dmy or mdy`;
    this.stop(name, evidence.example(Example.VagueDate), "may have the day or the month first", advice);
  }

  private get centuryAdvice(): string {
    return `${this.options.nameOf("firstYear")} to the earliest year that it can be, such as 1950`;
  }

  private stop(name: string, example: Json, doubt: string, advice: string): void {
    const problem = `column ${quoted(name)} has ${quoted(example.getText("text"))}, which ${doubt}`;
    const asText = `To keep it as text, give it the type STRING in ${this.options.nameOf("columnTypes")}`;
    fail(FILE_AMBIGUOUS, `${placeOf(example)}: ${problem}, and no other value settles that. ${advice}. ${asText}.`);
  }
}
