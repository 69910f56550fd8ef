import { COLUMN_NOT_FOUND, SCHEMA_MISMATCH } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { listed, quoted, shortened, suggestion } from "../errors/wording";
import { Json } from "../json/json";
import { indexOfName } from "../types/column";
import { sparkName } from "../types/spark-type";
import { FILE_INVALID } from "./codes";
import { FileOptions } from "./file-options";
import { FileLayout } from "./layout";
import { countIn, SurveyedFile } from "./surveyed-file";
import { Chooser } from "./typing/chooser";
import { Evidence } from "./typing/evidence";
import { Expectations } from "./typing/expectations";
import { Habits } from "./typing/habits";

function namesIn(survey: Json): string[] {
  const names: string[] = [];
  const columns = survey.get("columns");
  for (let i = 0; i < columns.length; i++) names.push(columns.at(i).getText("name"));
  return names;
}

/** Makes one table of the surveyed files. Their columns are matched by name. */
class FilePlanner {
  private readonly names: string[] = [];
  private readonly places: Map<string, i32> = new Map();
  private readonly evidence: Evidence[] = [];
  /** For each column, the first file that has it. */
  private readonly layouts: FileLayout[] = [];
  /** For each part, the places of its own columns among these. */
  private readonly placesOfParts: i32[][] = [];
  private readonly expectations: Expectations;

  constructor(
    private readonly files: SurveyedFile[],
    private readonly target: Json,
    private readonly options: FileOptions,
  ) {
    this.expectations = new Expectations(target, options);
  }

  plan(): Json {
    const again = this.doubts();
    if (again.length > 0) return Json.object().set("again", again);
    for (let i = 0, faults: i64 = 0; i < this.files.length; faults += this.files[i++].total("faults")) {
      this.files[i].checkFaults(faults, this.options);
      this.addColumns(this.files[i]);
    }
    this.checkColumns();
    const chooser = new Chooser(
      this.habits(),
      this.options,
      this.target.getFlag("isTight"),
      this.target.getFlag("evolves"),
    );
    const columns = Json.list();
    for (let i = 0; i < this.names.length && !failed(); i++) {
      const reading = chooser.choose(
        this.names[i],
        this.evidence[i],
        this.expectations.of(this.names[i], this.layouts[i]),
      );
      columns.push(reading.toJson().setText("sparkType", sparkName(reading.type, true)));
    }
    if (failed()) return Json.object();
    if (chooser.needsDoublesChecked) return Json.object().set("again", this.allWithDoubles());
    const plan = Json.object()
      .set("columns", columns)
      .set("parts", this.parts())
      .setTexts("warnings", chooser.warnings);
    return Json.object().set("plan", this.withTotals(plan));
  }

  private doubts(): Json {
    const again = Json.list();
    for (let i = 0; i < this.files.length; i++) {
      const doubts = this.files[i].doubts(this.options);
      if (doubts) again.push(doubts.setInteger("file", i));
    }
    return again;
  }

  private allWithDoubles(): Json {
    const again = Json.list();
    for (let i = 0; i < this.files.length; i++)
      again.push(Json.object().setInteger("file", i).setFlag("checksDoubles", true));
    return again;
  }

  /** A name that differs only in case is the same column, unless the part has both. -1 if there is none yet. */
  private placeOf(name: string, own: string[]): i32 {
    if (this.places.has(name)) return this.places.get(name);
    const place = indexOfName(this.names, name);
    return place >= 0 && !own.includes(this.names[place]) ? place : -1;
  }

  private addColumns(file: SurveyedFile): void {
    const known = this.names.length;
    let shared = 0;
    for (let part = 0, lines: i64 = 0; part < file.surveys.length; lines += countIn(file.surveys[part++], "lines")) {
      const own = namesIn(file.surveys[part]);
      const places: i32[] = [];
      for (let i = 0; i < own.length; i++) {
        const found = this.placeOf(own[i], own);
        const place = found >= 0 && !places.includes(found) ? found : this.addColumn(own[i], file.layout);
        if (place < known) shared++;
        places.push(place);
        this.evidence[place].merge(file.surveys[part].get("columns").at(i), file.layout.name, lines);
      }
      this.placesOfParts.push(places);
    }
    if (known == 0 || shared > 0 || file.layout.names.length == 0) return;
    const problem = `${shortened(file.layout.name, 300)} shares no column with ${shortened(this.layouts[0].name, 300)}`;
    fail(SCHEMA_MISMATCH, `${problem}. Load them apart, or set ${this.options.nameOf("header")}.`);
  }

  private addColumn(name: string, layout: FileLayout): i32 {
    this.places.set(name, this.names.length);
    this.evidence.push(new Evidence());
    this.layouts.push(layout);
    return this.names.push(name) - 1;
  }

  /** A first row that was taken for a header is the usual reason. */
  private checkOverlap(): void {
    const known = this.expectations.names;
    if (!this.target.getFlag("keepsColumns") || known.length == 0 || this.expectations.goByPosition(this.layouts[0]))
      return;
    for (let i = 0; i < this.names.length; i++) {
      if (indexOfName(known, this.names[i]) >= 0) return;
    }
    const problem = `the source has the columns ${listed(this.names)}, and ${this.target.getText("table")} has ${listed(known)}`;
    const advice = `Set ${this.options.nameOf("header")}=false if it has no header, or mapColumnsByName=false`;
    fail(SCHEMA_MISMATCH, `${problem}. ${advice} to go by position.`);
  }

  private checkColumns(): void {
    if (this.names.length == 0) {
      const source = this.files.length == 1 ? `${shortened(this.files[0].layout.name, 300)} has` : "the files have";
      fail(FILE_INVALID, `${source} no column. Check that this is the right source.`);
      return;
    }
    this.checkOverlap();
    const first = this.layouts[0];
    for (let i = 0; i < this.files.length; i++) {
      const layout = this.files[i].layout;
      const isLike =
        layout.hasHeader == first.hasHeader && (layout.hasHeader || layout.names.length == first.names.length);
      if (isLike || layout.names.length == 0) continue;
      const problem = `${shortened(layout.name, 300)} and ${shortened(first.name, 300)} differ in their headers or their widths`;
      fail(SCHEMA_MISMATCH, `${problem}. Set ${this.options.nameOf("header")}, or load them apart.`);
    }
    const given = this.expectations.given;
    for (let i = 0; i < given.length; i++) {
      const name = given[i].columnName;
      if (indexOfName(this.names, name) >= 0) continue;
      const problem = `the source has no column ${quoted(name)}, which ${this.options.nameOf("columnTypes")} names`;
      fail(COLUMN_NOT_FOUND, `${problem}. ${suggestion(name, this.names, "columns")}`);
    }
  }

  private habits(): Habits {
    const delimiters = new Set<string>();
    for (let i = 0; i < this.files.length; i++) {
      if (this.files[i].layout.names.length > 1) delimiters.add(this.files[i].layout.delimiter);
    }
    const habits = new Habits(this.options, delimiters.values());
    for (let i = 0; i < this.evidence.length; i++) habits.learn(this.evidence[i]);
    return habits;
  }

  private parts(): Json {
    const parts = Json.list();
    let rows: i64 = 0;
    for (let file = 0; file < this.files.length; file++) {
      const surveys = this.files[file].surveys;
      for (let index = 0, lines: i64 = 0; index < surveys.length; lines += countIn(surveys[index++], "lines")) {
        const own = namesIn(surveys[index]);
        const places = Json.list();
        for (let i = 0; i < this.names.length; i++)
          places.push(Json.integer(this.placesOfParts[parts.length].indexOf(i)));
        const part = Json.object().setInteger("file", file).setInteger("index", index);
        part
          .setTexts("names", own)
          .set("places", places)
          .setInteger("linesBefore", lines)
          .setInteger("rowsBefore", rows);
        parts.push(part.set("rows", surveys[index].get("rows")));
        rows += countIn(surveys[index], "rows");
      }
    }
    return parts;
  }

  /** `options` are for the write. */
  private withTotals(plan: Json): Json {
    let rows: i64 = 0;
    let emptyRows: i64 = 0;
    for (let i = 0; i < this.files.length; i++) {
      rows += this.files[i].total("rows");
      emptyRows += this.files[i].total("emptyRows");
    }
    const options = Json.object();
    const isNamed = this.expectations.names.includes(this.names[0]);
    if (!this.layouts[0].hasHeader && !isNamed && !this.target.getFlag("byPosition"))
      options.setFlag("mapColumnsByName", false);
    return plan.setInteger("rows", rows).setInteger("emptyRows", emptyRows).set("options", options);
  }
}

/** Gives the `plan`; or in `again`, the files that the host must survey in another way first. */
export function planFiles(files: Json, target: Json, options: FileOptions): Json {
  const surveyed: SurveyedFile[] = [];
  for (let i = 0; i < files.length; i++) surveyed.push(new SurveyedFile(files.at(i)));
  return new FilePlanner(surveyed, target, options).plan();
}
