import { withCommas } from "../errors/wording";
import { CharCode, isDigit } from "../values/characters";
import { Repeat, UNBOUNDED } from "./pattern-tree";
import { refuse, RuleText } from "./rule-text";

const LARGEST_COUNT = 1000;

export function seesQuantifier(text: RuleText): bool {
  return text.sees("*") || text.sees("+") || text.sees("?") || text.sees("{");
}

/** Gives -1 if there is no digit. */
function parseCount(text: RuleText): i32 {
  if (!isDigit(text.peek())) return -1;
  const start = text.index;
  let count = 0;
  while (isDigit(text.peek())) count = min(count * 10 + text.next() - CharCode.Zero, LARGEST_COUNT + 1);
  if (count > LARGEST_COUNT) refuse(start, `a count above ${withCommas(LARGEST_COUNT)}`, "Write * or + instead.");
  return count;
}

function parseCounts(text: RuleText, repeat: Repeat): void {
  repeat.least = parseCount(text);
  repeat.most = repeat.least;
  if (text.take(",")) repeat.most = text.sees("}") ? UNBOUNDED : parseCount(text);
  if (repeat.least < 0 || repeat.most < 0 || !text.take("}")) {
    refuse(repeat.index, "a malformed count", "Write {2}, {2,} or {2,5}, or \\{ for a brace.");
  } else if (repeat.least > repeat.most) {
    refuse(repeat.index, "counts that run backwards", "Write the smaller one first.");
  }
}

/** Reads the quantifier that is next into `repeat`. */
export function parseQuantifier(text: RuleText, repeat: Repeat): void {
  if (text.take("{")) parseCounts(text, repeat);
  else if (text.take("+")) repeat.least = 1;
  else if (text.take("?")) repeat.most = 1;
  else text.take("*");

  if (text.sees("+")) refuse(text.index, "an unsupported possessive quantifier", "Remove the +.");
  repeat.isLazy = text.take("?");
}
