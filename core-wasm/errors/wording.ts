import { CharCode, lowerCase } from "../values/characters";

const LONGEST_SHOWN = 100;
const MOST_LISTED = 12;

/** Keeps users' text on one line, and keeps it from steering a terminal. */
export function printable(text: string): string {
  const codes = new Array<i32>(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    codes[i] = code < CharCode.Space || (code >= 0x7f && code < 0xa0) ? CharCode.Space : code;
  }
  return String.fromCharCodes(codes);
}

export function shortened(text: string, longest: i32 = LONGEST_SHOWN): string {
  return printable(text.length <= longest ? text : text.substring(0, longest - 3) + "...");
}

/** For another program's sentence within one of ours. */
export function withoutFullStop(text: string): string {
  return text.endsWith(".") ? text.slice(0, -1) : text;
}

export function quoted(text: string): string {
  return `"${shortened(text)}"`;
}

export function listed(names: string[]): string {
  const shown: string[] = [];
  for (let i = 0; i < min(names.length, MOST_LISTED); i++) shown.push(shortened(names[i]));
  const more = names.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function withCommas(value: i64): string {
  if (value < 1000) return value.toString();
  return `${withCommas(value / 1000)},${(value % 1000).toString().padStart(3, "0")}`;
}

export function counted(count: i64, noun: string): string {
  return `${withCommas(count)} ${noun}${count == 1 ? "" : "s"}`;
}

/** Insertions, deletions, changes and swaps of neighbours each count as one. */
function editDistance(left: string, right: string): i32 {
  const width = right.length + 1;
  const costs = new StaticArray<i32>((left.length + 1) * width);
  for (let i = 0; i <= left.length; i++) {
    for (let j = 0; j <= right.length; j++) {
      const cell = i * width + j;
      if (i == 0 || j == 0) {
        costs[cell] = i + j;
        continue;
      }
      const change = left.charCodeAt(i - 1) == right.charCodeAt(j - 1) ? 0 : 1;
      costs[cell] = min(min(costs[cell - width], costs[cell - 1]) + 1, costs[cell - width - 1] + change);
      const swapped =
        left.charCodeAt(i - 1) == right.charCodeAt(j - 2) && left.charCodeAt(i - 2) == right.charCodeAt(j - 1);
      if (i > 1 && j > 1 && swapped) costs[cell] = min(costs[cell], costs[cell - 2 * width - 2] + 1);
    }
  }
  return costs[costs.length - 1];
}

/** The candidate that `name` is most likely a misspelling of, or "". */
export function nearest(name: string, candidates: string[]): string {
  if (name.length > LONGEST_SHOWN) return "";
  const wanted = lowerCase(name);
  let bestDistance = name.length < 6 ? 2 : name.length < 12 ? 3 : 4;
  let best = "";
  for (let i = 0; i < candidates.length; i++) {
    if (abs(candidates[i].length - name.length) >= bestDistance) continue;
    const distance = editDistance(wanted, lowerCase(candidates[i]));
    if (distance < bestDistance) {
      bestDistance = distance;
      best = candidates[i];
    }
  }
  return best;
}

/** "Did you mean ...?" where a name is close, and otherwise the names to choose from. */
export function suggestion(name: string, candidates: string[], plural: string): string {
  const close = nearest(name, candidates);
  if (close != "") return `Did you mean ${quoted(close)}?`;
  return candidates.length == 0 ? `It has no ${plural}.` : `Its ${plural} are ${listed(candidates)}.`;
}
