import { LIMIT_EXCEEDED } from "../errors/codes";
import { fail } from "../errors/failure";
import { shortened, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { FILE_INVALID } from "./codes";
import { FileOptions } from "./file-options";
import { FileLayout } from "./layout";
import { EncodingClues } from "./sniffing/encoding";

export function countIn(json: Json, key: string): i64 {
  return I64.parseInt(json.getText(key));
}

/** A file, with the survey of each part that the host has cut it into. */
export class SurveyedFile {
  readonly layout: FileLayout;
  readonly surveys: Json[] = [];

  constructor(json: Json) {
    this.layout = FileLayout.fromJson(json.get("layout"));
    const surveys = json.get("surveys");
    for (let i = 0; i < surveys.length; i++) this.surveys.push(surveys.at(i));
  }

  total(key: string, parts: i32 = this.surveys.length): i64 {
    let total: i64 = 0;
    for (let i = 0; i < parts; i++) total += countIn(this.surveys[i], key);
    return total;
  }

  /** How the host must survey it again, or null if these surveys hold. */
  doubts(options: FileOptions): Json | null {
    const clues = new EncodingClues();
    for (let i = 0; i < this.surveys.length; i++) clues.merge(this.surveys[i].get("clues"));
    if (!this.layout.isEncodingKnown && clues.suggestsCodePage)
      return Json.object().setText("encoding", clues.codePage(this.layout.name, options));
    // A part that starts or ends within quotes leaves one open.
    const mayBeMiscut =
      this.surveys.length > 1 && this.surveys.some((survey) => survey.get("fault").getFlag("isFinal"));
    if (!mayBeMiscut) return null;
    return Json.object().setFlag("isUncut", true);
  }

  /** `earlier` is how many bad rows the files before it have. */
  checkFaults(earlier: i64, options: FileOptions): void {
    const most = options.count("maxRejects");
    const isTooMany = earlier + this.total("faults") > most;
    for (let i = 0; i < this.surveys.length; i++) {
      const fault = this.surveys[i].get("fault");
      if (!fault.has("line") || !(isTooMany || fault.getFlag("isFinal"))) continue;
      const line = this.total("lines", i) + fault.getInteger("line");
      const problem = `${shortened(this.layout.name, 300)}, line ${line}: ${fault.getText("reason")}`;
      const excess = `There are more bad rows than ${options.nameOf("maxRejects")}, which is ${withCommas(most)}.`;
      if (most == 0 || fault.getFlag("isFinal")) fail(FILE_INVALID, `${problem} Nothing was written.`);
      else fail(LIMIT_EXCEEDED, `${problem} ${excess} Nothing was written.`);
    }
  }
}
