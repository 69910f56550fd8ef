import { setTimeout } from "node:timers/promises";

/** The milliseconds to wait before each further attempt. */
export type Retries = number[];

/** It ends early when the signal aborts, which the next attempt then meets. */
export async function pauseBefore(retries: Retries, attempt: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(retries[attempt], undefined, { signal }).catch(() => undefined);
}
