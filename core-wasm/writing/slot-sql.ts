import { finalSlots } from "./pair";
import { Filling, Slot } from "./slot";
import { WritePlan } from "./write-plan";

// The lists of columns that every dialect's statements are made of.

/** The working table is `s` in every statement, and the target `t`. */
export function keysMatch(keys: Slot[], target: string = "t"): string {
  const tests: string[] = [];
  for (let i = 0; i < keys.length; i++) tests.push(`${target}.${keys[i].reference} = ${keys[i].valueIn("s")}`);
  return tests.join(" AND ");
}

export function stagedValues(slots: Slot[]): string {
  return slots.map<string>((slot) => slot.valueIn("s")).join(", ");
}

/** The columns that an upsert changes in a row that exists. The number that the server gave the row stays. */
export function updatedSlots(plan: WritePlan): Slot[] {
  const given = plan.pairs.filter((pair) => !pair.isKey && pair.slot.filling != Filling.Identity);
  return finalSlots(given).concat(plan.target.slots.filter((slot) => slot.isCleared));
}

/** The columns that a new row needs, and that the data of an upsert lacks. */
export function missingSlots(plan: WritePlan): Slot[] {
  const given = plan.pairs.map<string>((pair) => pair.slot.name);
  const required = plan.target.slots.filter((slot) => slot.isRequired);
  const missing: Slot[] = [];
  for (let i = 0; i < required.length; i++) {
    if (!given.includes(required[i].name)) missing.push(required[i]);
  }
  return missing;
}

export function columnDefinitions(slots: Slot[]): string {
  return slots.map<string>((slot) => `${slot.reference} ${slot.declared}${slot.collation}`).join(", ");
}
