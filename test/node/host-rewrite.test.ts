import { describe, expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { seeded } from "./support/random.js";

const core = await newCore();
const raw = String.raw;

const rewritten = (rule, host) => core.call("rewriteHost", { rule, host }).host;
const inJavaScript = (pattern, rewrite, host) => host.replace(new RegExp(pattern, "i"), rewrite);
const joined = (count, make, separator = "") => Array.from({ length: count }, make).join(separator);

function outcome(rule, host = "db1") {
  try {
    return { host: rewritten(rule, host) };
  } catch (error) {
    return { error };
  }
}

describe("a rule", () => {
  test.each([
    [raw`^db(\d+) => spark$1`, "db12.example.com", "spark12.example.com"],
    [raw`^db(\d+)⇒spark$1`, "DB7", "spark7"],
    [raw`  ^db(\d+)   =>   spark$1  `, "db7", "spark7"],
    [raw`^db(\d+) => spark$1`, "replica", "replica"],
    [raw`^10\.0\.(\d{1,3})\.(\d{1,3})$ => ip-10-1-$1-$2`, "10.0.3.17", "ip-10-1-3-17"],
    [raw`\.internal$ =>`, "db.internal", "db"],
    ["=> spark-", "db", "spark-db"],
    ["a => b", "banana", "bbnana"],
    [raw`^[\w-.]+ => <$&|$0|$$>`, "a-b.c:1", "<a-b.c|a-b.c|$>:1"],
    [raw`^(.+?)\.(.*) => $2/$1`, "a.b.c", "b.c/a"],
    [raw`\x2d\u002e => _`, "a-.b", "a_b"],
    ["[^A-C] => _", "abcd", "abc_"],
    ["(db)|(pg) => [$1][$2]", "pg", "[][pg]"],
    ["(db) => $10$01", "db", "db0db"],
    [`${"()".repeat(98)}(db) => <$99>`, "db", "<db>"],
    ["(?:(a)|(b))+ => [$1][$2]", "ab", "[][b]"],
    ["(a*)* => [$1]", "aab", "[aa]b"],
    ["(a?){2} => [$1]", "a", "[]"],
    ["(?:a?b??)* => [$&]", "ab", "[ab]"],
  ])("%s maps %s to %s", (rule, host, expected) => {
    expect(rewritten(rule, host)).toBe(expected);
  });

  test.each(["(a+)+$", "(a|a)*$", "(?:a*)*a{30}$"])("%s does not backtrack", (pattern) => {
    const run = "a".repeat(20_000);
    expect(rewritten(`^${pattern} => x`, `${run}!`)).toBe(`${run}!`);
    expect(rewritten(`${pattern} => x`, `${run}!${run}`)).toBe(`${run}!x`);
  });

  test("works at its limits", () => {
    expect(rewritten(`${"(".repeat(20)}a${")".repeat(20)} => $20$20`, "a")).toBe("aa");
    expect(rewritten(`${"a".repeat(997)}=>x`, "a".repeat(998))).toBe("xa");
    expect(rewritten("(?:a?){1000} => x", "aab")).toBe("xb");
  });
});

describe("a refusal", () => {
  test.each([
    ["db", "no arrow", 3],
    ["", "no arrow", 1],
    ["a => b ⇒ c", "second arrow", 8],
    [raw`(a)\1 => x`, "backreference", 4],
    [raw`  a\k<n> => x`, "backreference", 4],
    ["a(?=b) => x", "lookaround", 2],
    ["a(?!b) => x", "lookaround", 2],
    ["(?<=a)b => x", "lookaround", 1],
    ["(?<!a)b => x", "lookaround", 1],
    ["a(?<n>b) => x", "named group", 2],
    ["(?P<n>b) => x", "named group", 1],
    ["(?>a) => x", "atomic group", 1],
    ["(?i)a => x", "inline flag", 1],
    ["(?#note) => x", "kind of group", 1],
    ["a++ => x", "possessive", 3],
    ["a{2}+ => x", "possessive", 5],
    [raw`a\p{L} => x`, raw`escape \p`, 2],
    [raw`\Adb => x`, "Write ^", 1],
    [raw`db\z => x`, "Write $", 3],
    [raw`\Qa.b\E => x`, raw`escape \Q`, 1],
    [raw`a\07 => x`, raw`escape \0`, 2],
    [raw`[\b] => x`, "outside the class", 2],
    [raw`a\x2 => x`, "character code", 2],
    [raw`\u{41} => x`, "character code", 1],
    [raw`a\ => x`, "escapes nothing", 2],
    ["[[:digit:]] => x", "POSIX class", 2],
    ["[a[b]] => x", "nested class", 3],
    ["[a-z&&b] => x", "intersection", 5],
    ["a[] => x", "empty class", 2],
    ["a[b- => x", "class that is not closed", 2],
    ["[az-a] => x", "runs backwards", 3],
    ["a(b => x", "group that is not closed", 2],
    ["ab) => x", "closes no group", 3],
    ["*.db => x", "nothing to repeat", 1],
    ["^* => x", "nothing to repeat", 2],
    ["a** => x", "nothing to repeat", 3],
    ["a{,2} => x", "malformed count", 2],
    ["a{2 => x", "malformed count", 2],
    ["a{3,2} => x", "run backwards", 2],
    ["a{99999999999} => x", "count above 1,000", 3],
    ["(a) => x$2", "$2, which names no group", 9],
    ["(a) ⇒ $02", "$02, which names no group", 7],
    ["(a) => $00", "$00, which names no group", 8],
    ["(a) => ${1}", "reference ${", 8],
    ["(a) => $<n>", "reference $<", 8],
    ["(a) => $'", "reference $'", 8],
    ["(a) => x$", "names nothing", 9],
    [raw`(a) => \1`, "backslash in the rewrite", 8],
    ["(a{1000}){1000} => x", "10,000 steps", 10],
    ["(?:(?:(?:){1000}){1000}){1000} => x", "10,000 steps", 25],
    [`${"(".repeat(20)}a${")+".repeat(20)} => x`, "10,000 steps", 61],
    [`${"(".repeat(900)} => x`, "more than 20 deep", 21],
    [`${"()".repeat(100)} => x`, "99 capturing groups", 199],
    [`${"a".repeat(998)}=>x`, "1,000 characters", 1001],
  ])("of %s says %s at %i", (rule, words, position) => {
    const { error } = outcome(rule);
    expect(error.code).toBe("OPTION_INVALID");
    expect(error.message).toMatch(new RegExp(raw`workerHost has .+ at position ${position}\. \S`));
    expect(error.message).toContain(words);
  });
});

describe("beside JavaScript's RegExp", () => {
  const CHARACTERS = raw`a a a b b A - \. . 1 \d \D \w \W \s \S [ab] [^a] [A-b] [\d-] [^\W1] [\w-.]`.split(" ");
  const ANCHORS = ["^", "$", raw`\b`, raw`\B`];
  const QUANTIFIERS = ["*", "*", "+", "?", "?", "{0}", "{2}", "{2,}", "{0,2}", "{1,2}"];
  const JUNK = [..."ab1,-.^$|*+?(){}[]\\\\:=!<&dwbxu é", "(?:", "{1,2}", "[^", "[a-", "😀"];

  function randomTerm(random, depth) {
    if (random.chance(0.1)) return random.pick(ANCHORS);
    const isGroup = depth > 0 && random.chance(0.5);
    const atom = isGroup ? `${random.pick(["(", "(", "(?:"])}${randomPattern(random, depth - 1)})` : undefined;
    const quantifier = random.chance(0.6) ? random.pick(QUANTIFIERS) + random.pick(["", "", "?"]) : "";
    return (atom ?? random.pick(CHARACTERS)) + quantifier;
  }

  function randomPattern(random, depth) {
    const sequence = () => joined(random.below(4), () => randomTerm(random, depth));
    return joined(random.pick([1, 1, 2]), sequence, "|");
  }

  // Short, as JavaScript does backtrack.
  const randomHost = (random) => joined(random.below(7), () => random.pick("aaaabbAB1-._ \n"));

  test("generated patterns capture the same", () => {
    const random = seeded(1);
    for (let round = 0; round < 3000; round++) {
      const pattern = randomPattern(random, 1 + random.below(2));
      const groupCount = new RegExp(`${pattern}|`).exec("").length - 1;
      const rewrite = `<$&${joined(groupCount, (_, group) => `|$${group + 1}`)}>`;
      for (const host of [randomHost(random), randomHost(random), randomHost(random)]) {
        const rule = `${pattern} => ${rewrite}`;
        expect(rewritten(rule, host), `${rule} on ${JSON.stringify(host)}`).toBe(inJavaScript(pattern, rewrite, host));
      }
    }
  });

  test("junk is refused, or means the same", () => {
    const random = seeded(2);
    for (let round = 0; round < 10_000; round++) {
      const pattern = joined(random.below(8), () => random.pick(JUNK)).trim();
      const rewrite = joined(random.below(4), () => random.pick(["x", "1", "$", "$1", "$&", "$$", "{"]));
      const rule = `${pattern} => ${rewrite}`;
      const host = joined(random.below(7), () => random.pick("ab1,-.^$]}:=&d "));
      const reply = outcome(rule, host);
      if (reply.error) expect(reply.error.code, rule).toBe("OPTION_INVALID");
      else expect(reply.host, `${rule} on ${host}`).toBe(inJavaScript(pattern, rewrite, host));
    }
  });
});
