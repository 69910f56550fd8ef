import { OPTION_INVALID, OPTION_MISSING, OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { ByteCursor } from "../values/bytes";
import { isNumberText } from "../values/decimal";
import { parseDouble } from "../values/float";
import { Moment } from "../values/moment";
import { Host } from "./host";
import { Options } from "./options";

// What is wrong with the options whatever the database holds, and so is refused before anything connects.

const LOGIN_OPTIONS = ["keytab", "principal", "connectionProvider"];

function areAscendingKeys(low: string, high: string): bool {
  if (isNumberText(low) && isNumberText(high)) return parseDouble(low) <= parseDouble(high);
  const first = new Moment();
  const last = new Moment();
  if (!first.parseTimestamp(ByteCursor.overText(low)) || !last.parseTimestamp(ByteCursor.overText(high))) return false;
  return first.micros <= last.micros;
}

function checkBounds(options: Options): void {
  const low = options.text("lowerBound").trim();
  const high = options.text("upperBound").trim();
  if (low == "" && high == "") return;
  if (!options.has("partitionColumn")) {
    fail(OPTION_INVALID, "lowerBound and upperBound need partitionColumn. Give it, or leave them out.");
  } else if (!areAscendingKeys(low == "" ? high : low, high == "" ? low : high)) {
    const given = `lowerBound is ${quoted(low)} and upperBound is ${quoted(high)}`;
    const form = "numbers, or dates or timestamps such as 2024-01-31 23:00:00";
    fail(OPTION_INVALID, `${given}. Give ${form}, in ascending order, or leave them out.`);
  }
}

function checkLogin(options: Options, host: Host): void {
  for (let i = 0; i < LOGIN_OPTIONS.length && !host.isSpark; i++) {
    if (!options.has(LOGIN_OPTIONS[i])) continue;
    fail(OPTION_UNSUPPORTED, `${LOGIN_OPTIONS[i]} needs Spark's connection providers. Here, give user and password.`);
  }
  if (options.has("keytab") != options.has("principal") && !options.has("connectionProvider")) {
    fail(OPTION_MISSING, "only one of keytab and principal is given. Give both, or neither.");
  }
}

function checkHint(hint: string): void {
  const isOneComment = hint.startsWith("/*+") && hint.indexOf("*/") == hint.length - 2 && hint.lastIndexOf("/*") == 0;
  if (isOneComment && !hint.includes("\0")) return;
  fail(OPTION_INVALID, `hint is ${quoted(hint)}. Give one comment of the form /*+ ... */.`);
}

export function checkCombinations(options: Options, host: Host): void {
  checkBounds(options);
  checkLogin(options, host);
  if (options.has("hint")) checkHint(options.text("hint").trim());
}
