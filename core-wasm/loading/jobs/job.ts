import { OPTION_INVALID, OPTION_MISSING } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { listed, quoted, shortened } from "../../errors/wording";
import { Json } from "../../json/json";
import { findOption, optionKey } from "../../options/option-table";
import { fromHex } from "../../values/bytes";
import { FILE_INVALID, FILE_NOT_FOUND } from "../codes";
import { FileOptions } from "../file-options";
import { decodeText, parseProperties } from "./properties";

const FORM = "shardwise-load JOB.properties [--key value]...";
const MOST_FILES = 1000;

/** The one name of a property that has several spellings. */
function keyOf(name: string): string {
  const spec = findOption(name);
  return optionKey(spec ? spec.name : name)
    .replace("source.data", "source.")
    .replace("source.csv", "source.");
}

/** A job's properties, from its file, the files that it includes and the command line. */
class JobReader {
  private readonly questions: Json = Json.list();
  private readonly names: Map<string, string> = new Map();
  private readonly values: Map<string, string> = new Map();
  /** The file that each is from, or "". */
  private readonly homes: Map<string, string> = new Map();
  private filesRead: i32 = 0;

  constructor(private readonly answers: Json) {}

  read(words: string[]): Json {
    if (words.length == 0 || words[0].startsWith("--")) fail(OPTION_MISSING, `no job is given. Write ${FORM}`);
    const job = !failed() ? this.open(words[0], "", "the job") : null;
    if (job) this.include(job, []);
    this.readOverrides(words);
    if (!job || failed() || this.questions.length > 0) return Json.object().set("questions", this.questions);
    const options = Json.object();
    const keys = this.names.keys();
    for (let i = 0; i < keys.length; i++) {
      if (this.values.get(keys[i]) != "") options.setText(this.names.get(keys[i]), this.values.get(keys[i]));
    }
    const result = Json.object().set("options", options).setText("file", job.getText("path"));
    this.addSource(result, job.getText("path"));
    return Json.object().set(
      this.questions.length > 0 ? "questions" : "result",
      this.questions.length > 0 ? this.questions : result,
    );
  }

  /** The host's answer has the file's full `path`, and its `bytes` unless it has a `problem`. */
  private ask(path: string, beside: string): Json | null {
    const id = `${beside}\n${path}`;
    for (let i = 0; i < this.answers.length; i++) {
      if (this.answers.at(i).getText("id") == id) return this.answers.at(i);
    }
    this.questions.push(
      Json.object().setText("id", id).setText("kind", "file").setText("path", path).setText("beside", beside),
    );
    return null;
  }

  private open(path: string, beside: string, role: string): Json | null {
    const file = this.ask(path, beside);
    if (!file || !file.has("problem")) return file;
    const problem = `${role} ${shortened(file.getText("path"), 300)} cannot be read: ${shortened(file.getText("problem"), 200)}`;
    fail(FILE_NOT_FOUND, `${problem}. Check its path.`);
    return null;
  }

  private textOf(file: Json): string {
    const bytes = fromHex(file.getText("bytes"));
    return bytes ? decodeText(bytes) : "";
  }

  /** `chain` has the files that led to this one. Its own properties come last, and so override theirs. */
  private include(file: Json, chain: string[]): void {
    const path = file.getText("path");
    if (chain.includes(path) || ++this.filesRead > MOST_FILES) {
      const cycle = chain.slice(max(chain.indexOf(path), 0)).concat([path]);
      const names = cycle.slice(0, 12).map<string>((name) => shortened(name, 300));
      fail(FILE_INVALID, `the includes form a cycle: ${names.join(" includes ")}. Remove one of them.`);
      return;
    }
    const properties = parseProperties(this.textOf(file), path);
    for (let i = 0; i < properties.length && !failed(); i++) {
      const paths = properties[i].name == "include" ? properties[i].value.split(",") : new Array<string>();
      for (let j = 0; j < paths.length; j++) {
        const role = `${shortened(path, 300)} has an include, and`;
        const included = paths[j].trim() != "" ? this.open(paths[j].trim(), path, role) : null;
        if (included) this.include(included, chain.concat([path]));
      }
    }
    for (let i = 0; i < properties.length; i++) {
      if (properties[i].name != "include") this.set(properties[i].name, properties[i].value, path);
    }
  }

  /** A word out of place may be a password, so it is named by its place. */
  private readOverrides(words: string[]): void {
    for (let i = 1; i < words.length && !failed(); i += 2) {
      if (!words[i].startsWith("--") || words[i].length == 2 || words[i].includes("="))
        fail(OPTION_INVALID, `argument ${i + 1} is not of the form --key. Write ${FORM}`);
      else if (i + 1 == words.length) fail(OPTION_INVALID, `${quoted(words[i])} has no value. Write ${FORM}`);
      else this.set(words[i].substring(2), words[i + 1], "");
    }
  }

  private set(name: string, value: string, home: string): void {
    const key = keyOf(name);
    this.names.set(key, name);
    this.values.set(key, value);
    this.homes.set(key, home);
  }

  /** The query comes before the path, as it did in the Kinetica loader. */
  private addSource(result: Json, job: string): void {
    const host = Json.object().setText("kind", "spark");
    const options = FileOptions.parse(Json.object().set("host", host).set("options", result.get("options")));
    if (failed()) return;
    if (!options.has("sql_file") && !options.has("data_path")) {
      fail(OPTION_MISSING, `the job has no source. Give one of ${listed(["source.data_path", "source.sql_file"])}.`);
    } else if (options.has("sql_file")) {
      const key = this.homes.has(keyOf("source.sql_file")) ? keyOf("source.sql_file") : keyOf("sql_file");
      const home = this.homes.get(key);
      const isHere = home == "" && !this.isMissing(options.text("sql_file"));
      const file = this.open(options.text("sql_file"), isHere ? "" : home == "" ? job : home, "source.sql_file");
      if (file) result.setText("sql", this.textOf(file)).setText("sqlFile", file.getText("path"));
    }
  }

  private isMissing(path: string): bool {
    const file = this.ask(path, "");
    return file !== null && file.has("problem");
  }
}

/** Gives `questions` for the files that it needs, or a `result` with the job's `options` and perhaps its `sql`. */
export function readJob(words: string[], answers: Json): Json {
  return new JobReader(answers).read(words);
}
