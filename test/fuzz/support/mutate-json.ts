import { mutateHex } from "./mutate-bytes.js";
import { hugeText, mutateText, NUMBERS } from "./mutate-text.js";
import { jsonText, repeated } from "./repeats.js";

const HEXADECIMAL_MEMBERS = ["body", "bytes", "head"];
const OTHER_TYPES = [null, true, false, 0, -1, "", "x", [], {}, [null], [[]], [{}], [""], { "": null }];
const HUGE_COUNT = 2000;
const HUGE_BYTES = 200_000;
/** Around the limits on filters and on JSON, and far beyond them. */
const DEPTHS = [50, 190, 280, 590, 20_000];

function isBranch(value) {
  return typeof value === "object" && value !== null && !value.$repeat;
}

/** Each member and item, at any depth, as its holder and its key. */
export function placesIn(value, places = []) {
  for (const key of isBranch(value) ? Object.keys(value) : []) {
    places.push([value, key]);
    placesIn(value[key], places);
  }
  return places;
}

export function remove(holder, key) {
  if (Array.isArray(holder)) holder.splice(key, 1);
  else delete holder[key];
}

/** A walk from the top, so that a long answer does not get all the attention. */
function walk(random, holder) {
  const key = random.pick(Object.keys(holder));
  const goesOn = isBranch(holder[key]) && Object.keys(holder[key]).length > 0 && random.chance(0.8);
  return goesOn ? walk(random, holder[key]) : [holder, key];
}

function hugeList(random, list) {
  const item = jsonText(random.pick(list) ?? null);
  const opening = random.chance(0.5) ? item : item.replace(/("name":"|^")/, (start) => `${start}$n`);
  const times = Math.min(HUGE_COUNT, Math.ceil(HUGE_BYTES / item.length));
  return repeated(times, { before: "[", opening: `${opening},`, after: `${jsonText(list).slice(1, -1) || 0}]` });
}

function nested(random, value) {
  const [opening, closing] = random.pick([
    ["[", "]"],
    ['{"op":"not","filter":', "}"],
    ['{"op":"or","filters":[', "]}"],
  ]);
  return repeated(random.pick(DEPTHS), { opening, middle: jsonText(value), closing });
}

export function mutateString(random, text, key) {
  if (!HEXADECIMAL_MEMBERS.includes(key))
    return random.chance(0.06) ? hugeText(random, text) : mutateText(random, text);
  if (random.chance(0.5)) return mutateHex(random, text);
  const content = Buffer.from(text, "hex").toString("latin1");
  const hex = (part) => Buffer.from(part, "latin1").toString("hex");
  return random.chance(0.06) ? hugeText(random, content, hex) : hex(mutateText(random, content));
}

/** A name that changes everywhere at once is still found, and so gets further. */
function rename(random, call, text, key) {
  const changed = mutateString(random, text, key);
  for (const [holder, other] of placesIn(call)) {
    if (holder[other] === text) holder[other] = changed;
  }
}

/** Changes well-formed JSON. It borrows from `calls`, so that a member also gets values that are valid elsewhere. */
export class JsonMutator {
  valuesByKey = new Map();

  constructor(calls) {
    for (const [holder, key] of calls.flatMap((call) => placesIn(call))) {
      if (!this.valuesByKey.has(key)) this.valuesByKey.set(key, []);
      this.valuesByKey.get(key).push(holder[key]);
    }
  }

  mutate(random, { op, ...members }) {
    const copy = structuredClone(members);
    for (let left = random.pick([1, 1, 2, 3]); left > 0 && Object.keys(copy).length > 0; left--) {
      const [holder, key] = random.chance(0.5) ? walk(random, copy) : random.pick(placesIn(copy));
      if (random.chance(0.15)) remove(holder, key);
      else if (typeof holder[key] === "string" && random.chance(0.3)) rename(random, copy, holder[key], key);
      else holder[key] = this.changed(random, holder[key], key);
    }
    return { op, ...copy };
  }

  changed(random, value, key) {
    if (value?.$repeat) return value;
    if (random.chance(0.2)) return structuredClone(random.pick(OTHER_TYPES));
    if (random.chance(0.03)) return nested(random, value);
    if (random.chance(0.3)) return this.borrowed(random, value, key);
    if (Array.isArray(value)) return random.chance(0.3) ? hugeList(random, value) : this.longer(random, value);
    if (typeof value === "string" && random.chance(0.85)) return mutateString(random, value, key);
    return isBranch(value) ? this.borrowed(random, value, key) : repeated(1, { opening: random.pick(NUMBERS) });
  }

  borrowed(random, value, key) {
    const other = structuredClone(random.pick(this.valuesByKey.get(key) ?? OTHER_TYPES));
    const canMerge = [value, other].every((part) => isBranch(part) && !Array.isArray(part));
    return canMerge && random.chance(0.7) ? { ...other, ...value } : other;
  }

  longer(random, list) {
    return list.toSpliced(random.below(list.length + 1), 0, structuredClone(random.pick(list) ?? null));
  }
}
