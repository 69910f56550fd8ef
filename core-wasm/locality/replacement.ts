import { counted } from "../errors/wording";
import { CharCode, isDigit } from "../values/characters";
import { endSlot, startSlot, UNSET } from "./program";
import { refuse, RuleText } from "./rule-text";

/** As in JavaScript, a second digit belongs to the number only if there is such a group: `$10` may be `$1` and `0`. */
function parseGroupNumber(text: RuleText, start: i32, groupCount: i32): i32 {
  let group = text.next() - CharCode.Zero;
  if (isDigit(text.peek())) {
    const longer = group * 10 + text.peek() - CharCode.Zero;
    if (group == 0 || longer < groupCount) {
      group = longer;
      text.next();
    }
  }
  if (group >= groupCount || text.since(start) == "$00") {
    const advice = `The pattern has ${counted(groupCount - 1, "group")}: add one, or write $& for the whole match.`;
    refuse(start, `${text.since(start)}, which names no group,`, advice);
  }
  return group;
}

/** `start` is the index of the `$`, which has been read. */
function parseReference(text: RuleText, start: i32, groupCount: i32): i32 {
  if (isDigit(text.peek())) return parseGroupNumber(text, start, groupCount);
  if (text.take("&")) return 0;
  const isKnown = text.sees("{") || text.sees("<") || text.sees("`") || text.sees("'");
  const what = isKnown ? `the unsupported reference $${String.fromCharCode(text.peek())}` : "a $ that names nothing";
  refuse(start, what, "Write $1 for a group, $& for the whole match or $$ for a dollar sign.");
  return 0;
}

/** The right side of a rule: texts, with a group between each two. */
export class Replacement {
  private texts: string[] = [];
  private groups: i32[] = [];

  static parse(text: RuleText, groupCount: i32): Replacement {
    const replacement = new Replacement();
    let codes: i32[] = [];
    while (!text.isDone) {
      const start = text.index;
      if (text.take("$$")) {
        codes.push(CharCode.Dollar);
      } else if (text.take("$")) {
        replacement.texts.push(String.fromCharCodes(codes));
        replacement.groups.push(parseReference(text, start, groupCount));
        codes = [];
      } else if (text.sees("\\")) {
        // JavaScript would keep it, while Java and sed take it as an escape.
        refuse(start, "a backslash in the rewrite", "Write $1 for a group, and other text as it is.");
      } else {
        codes.push(text.next());
      }
    }
    replacement.texts.push(String.fromCharCodes(codes));
    return replacement;
  }

  expand(host: string, slots: StaticArray<i32>): string {
    const pieces: string[] = [this.texts[0]];
    for (let i = 0; i < this.groups.length; i++) {
      const start = slots[startSlot(this.groups[i])];
      if (start != UNSET) pieces.push(host.substring(start, slots[endSlot(this.groups[i])]));
      pieces.push(this.texts[i + 1]);
    }
    return pieces.join("");
  }
}
