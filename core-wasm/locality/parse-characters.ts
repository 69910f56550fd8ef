// The parts of a pattern that match one character: literals, escapes and classes.

import { CharCode, hexValue, isDigit, isLetter } from "../values/characters";
import { CharacterSet, DIGITS, LINE_ENDS, SPACES, WORD_CHARACTERS } from "./character-set";
import { refuse, RuleText } from "./rule-text";

const CONTROL_LETTERS = "tnvfr";
const CONTROL_CHARACTERS = "\t\n\v\f\r";

function adviceOnEscape(letter: string): string {
  if ("pP".includes(letter)) return "Write a class, such as [a-z].";
  if ("AG".includes(letter)) return "Write ^ for the start of the host.";
  if ("zZ".includes(letter)) return "Write $ for the end of the host.";
  if ("QE".includes(letter)) return "Put a backslash before each special character.";
  if ("bB".includes(letter)) return "Write it outside the class.";
  return "Write the character itself, or its code as in \\x2d.";
}

function parseCode(text: RuleText, start: i32, digits: i32): i32 {
  let code = 0;
  for (let i = 0; i < digits; i++) {
    const digit = hexValue(text.next());
    if (digit < 0) refuse(start, "a malformed character code", `Write ${digits} hexadecimal digits.`);
    code = code * 16 + digit;
  }
  return code;
}

/** `start` is the index of the backslash, which has been read. */
function parseEscape(text: RuleText, start: i32): CharacterSet {
  if (text.take("d")) return CharacterSet.within(DIGITS);
  if (text.take("D")) return CharacterSet.outside(DIGITS);
  if (text.take("w")) return CharacterSet.within(WORD_CHARACTERS);
  if (text.take("W")) return CharacterSet.outside(WORD_CHARACTERS);
  if (text.take("s")) return CharacterSet.within(SPACES);
  if (text.take("S")) return CharacterSet.outside(SPACES);
  if (text.take("x")) return CharacterSet.of(parseCode(text, start, 2));
  if (text.take("u")) return CharacterSet.of(parseCode(text, start, 4));

  const code = text.next();
  const character = String.fromCharCode(code);
  const control = CONTROL_LETTERS.indexOf(character);
  if (control >= 0) return CharacterSet.of(CONTROL_CHARACTERS.charCodeAt(control));
  if (code < 0) {
    refuse(start, "a backslash that escapes nothing", "Remove it, or write \\\\ for a backslash.");
  } else if (character == "k" || (isDigit(code) && code != CharCode.Zero)) {
    refuse(start, "an unsupported backreference", "Write out what the group matches.");
  } else if (isLetter(code) || isDigit(code)) {
    refuse(start, `the unsupported escape \\${character}`, adviceOnEscape(character));
  }
  return CharacterSet.of(code);
}

function parseLiteralOrEscape(text: RuleText): CharacterSet {
  const start = text.index;
  return text.take("\\") ? parseEscape(text, start) : CharacterSet.of(text.next());
}

/** JavaScript would take the refused forms as plain characters, which is never what their writer means. */
function parseClassMember(text: RuleText): CharacterSet {
  if (text.sees("[:")) {
    refuse(text.index, "an unsupported POSIX class", "Write its ranges, as in [a-z0-9].");
  } else if (text.sees("[")) {
    refuse(text.index, "an unsupported nested class", "Write one class, or \\[ for a bracket.");
  } else if (text.sees("&&")) {
    refuse(text.index, "an unsupported intersection of classes", "Write the ranges that they share.");
  }
  return parseLiteralOrEscape(text);
}

function addMemberOrRange(text: RuleText, set: CharacterSet): void {
  const start = text.index;
  const first = parseClassMember(text);
  if (text.sees("-]") || !text.take("-") || text.isDone) {
    set.addAll(first);
    return;
  }
  const last = parseClassMember(text);
  if (first.onlyCode < 0 || last.onlyCode < 0) {
    // Beside a set, as in [\w-.], a hyphen is itself.
    set.addAll(first).addRange(CharCode.Minus, CharCode.Minus).addAll(last);
  } else if (first.onlyCode <= last.onlyCode) {
    set.addRange(first.onlyCode, last.onlyCode);
  } else {
    refuse(start, "a range that runs backwards", "Swap its ends, or write \\- for a hyphen.");
  }
}

function parseClass(text: RuleText, start: i32): CharacterSet {
  const set = new CharacterSet();
  set.isNegated = text.take("^");
  if (text.sees("]")) refuse(start, "an empty class", "List its characters, and write \\] for a bracket.");
  while (!text.isDone && !text.sees("]")) addMemberOrRange(text, set);
  if (!text.take("]")) refuse(start, "a class that is not closed", "Add ], or write \\[ for a bracket.");
  return set;
}

export function parseCharacter(text: RuleText): CharacterSet {
  const start = text.index;
  if (text.take(".")) return CharacterSet.outside(LINE_ENDS);
  if (text.take("[")) return parseClass(text, start);
  return parseLiteralOrEscape(text);
}
