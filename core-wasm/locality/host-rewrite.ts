import { failed } from "../errors/failure";
import { withCommas } from "../errors/wording";
import { compilePattern } from "./compile-pattern";
import { Matcher } from "./matcher";
import { PatternParser } from "./parse-pattern";
import { endSlot, startSlot } from "./program";
import { Replacement } from "./replacement";
import { refuse, RuleText } from "./rule-text";

const LONGEST_RULE = 1000;

/** 0 if no arrow starts at `index`. */
function arrowLength(rule: string, index: i32): i32 {
  const pair = rule.substring(index, index + 2);
  if (pair == "=>") return 2;
  return pair.startsWith("⇒") ? 1 : 0;
}

/** The index of the rule's one arrow. */
function findArrow(rule: string): i32 {
  let arrow = -1;
  for (let i = 0; i < rule.length; i++) {
    if (arrowLength(rule, i) == 0) continue;
    if (arrow >= 0) refuse(i, "a second arrow", "Write one rule, with | between the hosts that it matches.");
    arrow = i;
  }
  if (arrow < 0) refuse(rule.length, "no arrow", "Write pattern => rewrite, as in ^db(\\d+) => spark$1.");
  return arrow;
}

/** Names the Spark worker beside a database server, as JavaScript's `host.replace(/pattern/i, rewrite)` would. */
export class HostRewrite {
  private constructor(
    private matcher: Matcher,
    private replacement: Replacement,
  ) {}

  /** A rule is `pattern => rewrite`. Gives null if the call has failed. */
  static parse(rule: string): HostRewrite | null {
    if (rule.length > LONGEST_RULE) {
      refuse(LONGEST_RULE, `text past its limit of ${withCommas(LONGEST_RULE)} characters`, "Write a shorter rule.");
      return null;
    }
    const arrow = findArrow(rule);
    if (failed()) return null;

    const parser = new PatternParser(new RuleText(rule, 0, arrow));
    const steps = compilePattern(parser.parse());
    const rewrite = new RuleText(rule, arrow + arrowLength(rule, arrow), rule.length);
    const replacement = Replacement.parse(rewrite, parser.groupCount);
    if (failed()) return null;
    return new HostRewrite(new Matcher(steps, parser.groupCount), replacement);
  }

  /** Replaces the first match. A host without one stays as it is. */
  apply(host: string): string {
    const slots = this.matcher.find(host);
    if (!slots) return host;
    const before = host.substring(0, slots[startSlot(0)]);
    const after = host.substring(slots[endSlot(0)]);
    return before + this.replacement.expand(host, slots) + after;
  }
}
