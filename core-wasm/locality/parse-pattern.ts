import { isLetter } from "../values/characters";
import { parseCharacter } from "./parse-characters";
import { parseQuantifier, seesQuantifier } from "./parse-quantifier";
import { Alternation, Anchor, Assertion, Capture, Character, PatternNode, Repeat, Sequence } from "./pattern-tree";
import { refuse, RuleText } from "./rule-text";

/** A rewrite can name no more. */
const MOST_GROUPS = 99;

/** Parsing and compiling recurse into groups, on the host's stack. */
const DEEPEST_NESTING = 20;

/** For what follows the `(` at `start`, if that is `?` and not `?:`. */
function refuseSpecialGroup(text: RuleText, start: i32): void {
  if (text.sees("?=") || text.sees("?!") || text.sees("?<=") || text.sees("?<!")) {
    refuse(start, "an unsupported lookaround", "Match that text in a group, and put it back with $1.");
  } else if (text.sees("?<") || text.sees("?P<") || text.sees("?'")) {
    refuse(start, "an unsupported named group", "Write (...), and refer to it by number, as in $1.");
  } else if (text.sees("?>")) {
    refuse(start, "an unsupported atomic group", "Write (?:...).");
  } else if (isLetter(text.peek(1)) || text.sees("?-")) {
    refuse(start, "an unsupported inline flag", "Remove it: case is always ignored.");
  } else {
    refuse(start, "an unsupported kind of group", "Write (...) or (?:...).");
  }
}

export class PatternParser {
  /** It counts group 0, the whole match. */
  groupCount: i32 = 1;
  private depth: i32 = 0;

  constructor(private text: RuleText) {}

  parse(): PatternNode {
    const body = this.parseAlternation();
    if (!this.text.isDone) refuse(this.text.index, "a ) that closes no group", "Remove it, or write \\).");
    return new Capture(0, body);
  }

  private parseAlternation(): PatternNode {
    const alternation = new Alternation();
    do alternation.choices.push(this.parseSequence());
    while (this.text.take("|"));
    return alternation;
  }

  private parseSequence(): PatternNode {
    const text = this.text;
    const sequence = new Sequence();
    while (!text.isDone && !text.sees("|") && !text.sees(")")) sequence.terms.push(this.parseTerm());
    return sequence;
  }

  private parseTerm(): PatternNode {
    const text = this.text;
    if (text.take("^")) return new Assertion(Anchor.Start);
    if (text.take("$")) return new Assertion(Anchor.End);
    if (text.take("\\b")) return new Assertion(Anchor.WordBoundary);
    if (text.take("\\B")) return new Assertion(Anchor.NoWordBoundary);

    const firstGroup = this.groupCount;
    const atom = this.parseAtom();
    if (!seesQuantifier(text)) return atom;
    const repeat = new Repeat(atom, text.index);
    repeat.firstGroup = firstGroup;
    repeat.endGroup = this.groupCount;
    parseQuantifier(text, repeat);
    return repeat;
  }

  private parseAtom(): PatternNode {
    const text = this.text;
    const start = text.index;
    if (text.take("(")) return this.parseGroup(start);
    if (seesQuantifier(text)) {
      const sign = String.fromCharCode(text.peek());
      refuse(start, `a ${sign} with nothing to repeat`, `Write .* for any text, or \\${sign} for the character.`);
    }
    return new Character(parseCharacter(text));
  }

  private parseGroup(start: i32): PatternNode {
    const text = this.text;
    const captures = !text.take("?:");
    if (captures && text.sees("?")) refuseSpecialGroup(text, start);
    const group = captures ? this.groupCount++ : 0;
    if (group > MOST_GROUPS) {
      refuse(start, `more than ${MOST_GROUPS} capturing groups`, "Write (?:...) for those that the rewrite omits.");
    }
    if (this.depth == DEEPEST_NESTING) {
      refuse(start, `groups nested more than ${DEEPEST_NESTING} deep`, "Remove some parentheses.");
    }

    this.depth++;
    const body = this.parseAlternation();
    this.depth--;
    if (!text.take(")")) refuse(start, "a group that is not closed", "Add ), or write \\( for a parenthesis.");
    if (!captures) return body;
    return new Capture(group, body);
  }
}
