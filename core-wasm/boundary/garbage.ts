// The runtime collects only when told to, and that is safe only between calls, when no object is
// held by a local variable alone. So the codecs' loops pay nothing for the collector.

let hasGarbage = false;

/** For a path that allocates for each value. */
export function noteGarbage(): void {
  hasGarbage = true;
}

/** Call only at the start of an exported function. */
export function collectGarbage(): void {
  if (hasGarbage) __collect();
  hasGarbage = false;
}
