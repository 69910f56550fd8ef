import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Time for the read to cancel its statements, should it not end by itself sooner. */
const GRACE_MILLISECONDS = 1500;

const controller = new AbortController();
const partialFiles: string[] = [];

/** Aborts when the user stops the command. Its reason is the signal's name. */
export const interruption = controller.signal;

export function removeIfInterrupted(path: string): void {
  partialFiles.push(path);
}

/** Ends the process by the signal that interrupted it, which is what a shell expects. */
export function dieOfInterruption(): void {
  for (const path of partialFiles) rmSync(path, { force: true });
  process.kill(process.pid, interruption.reason as string);
}

export function watchForInterruption(): void {
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      controller.abort(signal);
      setTimeout(dieOfInterruption, GRACE_MILLISECONDS);
    });
  }
}
