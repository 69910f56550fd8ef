// A huge or deep value is kept as its recipe, so that a trial stays small enough to read and to commit.

/** Stands for the JSON `before`, `opening` so many times, `middle`, `closing` as often, and `after`. */
export function repeated(times, { before = "", opening, middle = "", closing = "", after = "" }) {
  return { $repeat: [times, before, opening, middle, closing, after] };
}

function expanded([times, before, opening, middle, closing, after]) {
  const numbered = Array.from({ length: times }, (_, index) => opening.replaceAll("$n", index));
  return before + numbered.join("") + middle + closing.repeat(times) + after;
}

/** In `opening`, `$n` becomes the number of the repeat. */
export function jsonText(value) {
  const recipes = [];
  const text = JSON.stringify(value, (_, member) =>
    member?.$repeat ? `$recipe${recipes.push(member.$repeat)}` : member,
  );
  return text.replace(/"\$recipe(\d+)"/g, (_, count) => expanded(recipes[count - 1]));
}
