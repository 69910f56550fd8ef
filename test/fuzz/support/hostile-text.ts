const MARKS = ["'", "''", '"', '""', "`", "\\", "\\\\", "\\'", '\\"', "--", "-- ", "/*", "*/", "/*!", "#", ";"];
const PLACEHOLDERS = ["?", "$1", "$$", "$&", ":a", "{d ", "{", "}", "[", "]", "(", ")", ",", ".", " OR 1=1", "é"];

/** Text that would end a name or a literal, or start a comment, if it were pasted into SQL. */
export function hostileText(random, more = []) {
  const piece = () => random.pick(random.pick([MARKS, MARKS, [...PLACEHOLDERS, ...more]]));
  return Array.from({ length: 1 + random.below(5) }, piece)
    .join("")
    .trimEnd();
}
