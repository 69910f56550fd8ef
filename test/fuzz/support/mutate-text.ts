import { repeated } from "./repeats.js";

const words = (text) => text.split(" ");

export const NUMBERS =
  words(`0 -1 1 2 -0 0.5 39 255 1001 65536 2147483647 2147483648 -2147483648 4294967296 9223372036854775807 \
-9223372036854775808 18446744073709551616 1e38 1e308 1e999 1e-999 1e2147483647 1e-2147483648`);

const MARKS = [..."'\"`\\()[]{}<>,;:.=?&@%#$*+-/|^_! \t\r\n\0aZ09é😀\u2028\ufeff\ud800İß"];
const SQL = words(
  `-- /* */ /*! /*+ $$ $a$ E' U&" '' SELECT FROM WHERE WITH AS UNION JOIN ORDER BY LIMIT TOP DISTINCT {d {fn (SELECT`,
);
const URLS = words("jdbc: odbc: sqlite: file: :// %00 %ff %zz %2 [::1] :99999 ?a=b &user= ;PWD={ }} ;URL= ../");
const PATTERNS = words("(?: (a*)* {1000} {2,1} [^ [a- \\b \\u12 \\x $9 $99 => .*? ()");
const TYPES = words(
  "list< decimal( DECIMAL(38,38) ARRAY< uint8 [ns] null char( NaN Infinity true 0000-00-00 24:00:60 +99:99 BC",
);
const PIECES = [MARKS, MARKS, SQL.map((word) => ` ${word} `), SQL, URLS, PATTERNS, TYPES, NUMBERS];

/** Long enough that work which grows with its square runs out of memory. */
const HUGE_LENGTH = 60_000;

function piece(random) {
  return random.pick(random.pick(PIECES));
}

function mutateOnce(random, text) {
  if (random.chance(0.2) && /\d/.test(text)) {
    const { index, 0: digits } = random.pick([...text.matchAll(/\d+/g)]);
    return text.slice(0, index) + random.pick(NUMBERS) + text.slice(index + digits.length);
  }
  const at = random.pick([0, text.length, random.below(text.length), random.below(text.length)]);
  if (random.chance(0.1)) return text.slice(0, at);
  if (random.chance(0.1)) return text.slice(0, at) + piece(random).repeat(random.below(100)) + text.slice(at);
  const added = random.chance(0.8) ? piece(random) : text.slice(random.below(text.length)).slice(0, random.below(20));
  return text.slice(0, at) + added + text.slice(at + random.pick([0, 0, 1, random.below(12)]));
}

export function mutateText(random, text) {
  for (let left = random.pick([1, 1, 2, 3, 6]); left > 0; left--) text = mutateOnce(random, text);
  return text;
}

/** The text with some part of it, or a new one, repeated very often. `spell` puts each part into a JSON string. */
export function hugeText(random, text, spell = (part) => JSON.stringify(part).slice(1, -1)) {
  const at = random.pick([0, text.length, random.below(text.length)]);
  const own = text.slice(at, at + 1 + random.below(random.pick([2, 12, text.length])));
  const opening = random.chance(0.5) && own !== "" ? own : piece(random);
  const closing = random.chance(0.2) ? random.pick([")", ">", "]", "}"]) : "";
  return repeated(Math.ceil(HUGE_LENGTH / opening.length), {
    before: `"${spell(text.slice(0, at))}`,
    opening: spell(opening),
    middle: spell(text.slice(at)),
    closing: spell(closing),
    after: '"',
  });
}
