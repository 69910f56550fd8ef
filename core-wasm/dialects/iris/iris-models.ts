import { LIMIT_EXCEEDED, OPTION_INVALID, OPTION_UNSUPPORTED } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { quoted, withCommas } from "../../errors/wording";
import { Json } from "../../json/json";
import { Settings } from "../../options/settings";
import { Inquiry, Question } from "../../planning/inquiry";
import { isDigit, isLetter, replaced } from "../../values/characters";
import { IrisDialect } from "./iris-dialect";
import { LONGEST_STRING } from "./iris-types";

const UTILITIES = "%DeepSee.PMML.Utils";
const OVERWRITE = "1";
const COMPILE = "1";
const VERBOSE = "0";

function isClassWord(word: string): bool {
  for (let i = 0; i < word.length; i++) {
    const code = word.charCodeAt(i);
    if (!isLetter(code) && code < 0x80 && !(i > 0 && isDigit(code))) return false;
  }
  return word != "";
}

function checkModel(name: string, document: string, settings: Settings): void {
  if (!(settings.dialect instanceof IrisDialect)) {
    fail(
      OPTION_UNSUPPORTED,
      `only IRIS stores a model as a class, and url is for ${settings.dialect.name}. Give an IRIS:// URL.`,
    );
  } else if (!name.split(".").every((word) => isClassWord(word))) {
    fail(OPTION_INVALID, `klass is ${quoted(name)}. Give a name of letters and digits, such as Models.Churn.`);
  } else if (document.length > LONGEST_STRING) {
    const problem = `the model's PMML has ${withCommas(document.length)} characters`;
    fail(
      LIMIT_EXCEEDED,
      `${problem}, and a string of IRIS at most ${withCommas(LONGEST_STRING)}. Train a smaller model.`,
    );
  }
}

/** Stores `pmml` as the class `name`. Gives `questions` or a `result`, or it fails. */
export function conductModelSave(model: Json, answers: Json, settings: Settings): Json {
  const name = model.getText("name");
  // A line that starts with a brace could end the class's XData block. To XML this is the same character.
  const document = replaced(model.getText("pmml"), "\n}", "\n&#125;");
  checkModel(name, document, settings);
  if (failed()) return Json.object();
  const inquiry = Inquiry.of(settings, `the class ${name}`, answers);
  const call = [UTILITIES, "CreateFromString", document, name, OVERWRITE, COMPILE, VERBOSE];
  const isDone = inquiry.ask(inquiry.endpoint, new Question("save", "").ofKind("classMethod", call)) !== null;
  return isDone ? Json.object().setText("result", name) : Json.object().set("questions", inquiry.questions);
}
