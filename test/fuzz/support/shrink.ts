import { placesIn, remove } from "./mutate-json.js";

/** Leaves out each part of the trial without which `stillFails`. */
export function shrink(trial, stillFails) {
  let smallest = trial;
  for (let index = 0; index < placesIn(smallest).length;) {
    const smaller = structuredClone(smallest);
    remove(...placesIn(smaller)[index]);
    if (stillFails(smaller)) smallest = smaller;
    else index++;
  }
  return smallest;
}
