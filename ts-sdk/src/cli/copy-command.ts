import { read } from "../read/scan.js";
import { describeWrite, write, type WriteOptions } from "../write/write.js";
import { namedOptions, readOptions, type SourceFlags } from "./arguments.js";
import { allowTimeToUndo, interruption } from "./interruption.js";
import { formatCount, Progress } from "./progress.js";

interface CopyFlags extends SourceFlags {
  mode?: WriteOptions["mode"];
  toOption?: string[];
  dryRun?: boolean;
}

/** The options of `-o` that say what to read, and so would mean something else to the write. */
const SOURCE_ONLY = ["shards", "nodes", "columns", "where", "orderby", "limit", "offset"];

const OUTCOMES = {
  created: "Created TABLE with ROWS.",
  appended: "Appended ROWS to TABLE.",
  upserted: "Upserted ROWS into TABLE.",
  refilled: "Overwrote TABLE with ROWS.",
  replaced: "Created TABLE anew with ROWS.",
  skipped: "TABLE exists, and was left as it is.",
};

function keyOf(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

/** `-O` comes first, then what an order needs, and then `-o`. */
function writeOptions(url: string, table: string, flags: CopyFlags, isOrdered: boolean): WriteOptions {
  const own = namedOptions({ url, table, ...(flags.mode && { mode: flags.mode }) }, flags.toOption);
  const isOwn = (name: string): boolean => Object.keys(own).some((given) => keyOf(given) === keyOf(name));
  // Several connections would not keep the order.
  if (isOrdered && !isOwn("numPartitions")) own.numPartitions = 1;
  const shared = Object.entries(namedOptions({}, flags.option))
    .filter(([name]) => !SOURCE_ONLY.includes(keyOf(name)))
    // Two modes are an error, as the wrong one could empty the table.
    .filter(([name]) => keyOf(name) === "mode" || !isOwn(name))
    .map((pair) => pair.join("="));
  return { ...namedOptions(own, shared), signal: interruption };
}

export async function runCopy(
  from: string,
  source: string,
  to: string,
  table: string,
  flags: CopyFlags,
): Promise<void> {
  const onWarning = (message: string): void => {
    progress.erase();
    console.error(`Warning: ${message}`);
  };
  const reading = readOptions(from, source, flags);
  const scan = read({ ...reading, onWarning });
  const options = { ...writeOptions(to, table, flags, reading.orderBy !== undefined), onWarning };
  const plan = await scan.plan();
  const progress = new Progress(plan.estimatedRows);
  if (flags.dryRun) {
    progress.stop();
    console.log(`${plan.toString()}\n\n${await describeWrite(scan, options)}`);
    return;
  }
  allowTimeToUndo();
  const { action, rows } = await write(scan, { ...options, onProgress: (sent) => progress.set(sent) }).finally(() =>
    progress.stop(),
  );
  const count = `${formatCount(rows)} row${rows === 1 ? "" : "s"}`;
  console.error(OUTCOMES[action].replace("ROWS", count).replace("TABLE", () => table));
}
