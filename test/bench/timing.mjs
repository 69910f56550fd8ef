import { performance } from "node:perf_hooks";
import process from "node:process";

/** Prints what the work gives, with its time. Loading Node and the modules is left out, as it is for Python and Spark. */
export async function timed(work) {
  const [started, before] = [performance.now(), process.cpuUsage()];
  const result = String((await work()) ?? "");
  const { user, system } = process.cpuUsage(before);
  const seconds = (performance.now() - started) / 1000;
  process.stdout.write(JSON.stringify({ seconds, cpuSeconds: (user + system) / 1e6, result }));
}
