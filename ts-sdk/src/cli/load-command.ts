import { stat } from "node:fs/promises";

import { messageOf } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import type { Load, Report } from "../load/load.js";
import { namedOptions } from "./arguments.js";
import { allowTimeToUndo, interruption } from "./interruption.js";
import { type Output, replacingFile } from "./output.js";
import { Progress } from "./progress.js";
import { holdsDatabase } from "./same-file.js";

interface LoadFlags {
  mode?: string;
  format?: string;
  maxRejects?: string;
  rejectFile?: string;
  dryRun?: boolean;
  option?: string[];
}

/** It is opened before the write, so that no row is left out with nowhere to go. */
async function openRejectFile(load: Load): Promise<Output | undefined> {
  if (load.rejectFile === "") return undefined;
  const existing = await stat(load.rejectFile).catch(() => undefined);
  const isInput = existing !== undefined && (await load.input.isSameFile(existing));
  if (isInput || (await holdsDatabase(load.rejectFile, load.target.files))) {
    const problem = `rejectFile is ${load.rejectFile}, which is a part of this load.`;
    throw new ShardwiseError("OPTION_INVALID", `${problem} Give another file.`);
  }
  return replacingFile(load.rejectFile);
}

async function keep(report: Report, rejects: Output): Promise<void> {
  const lines = report.rejects.map((line) => `${line}\n`).join("");
  try {
    await rejects.write(lines);
    await rejects.commit();
  } catch (error) {
    process.stderr.write(lines);
    throw new ShardwiseError("OUTPUT_FAILED", `${messageOf(error)} ${report.ifUnstored}`);
  }
}

export async function runLoad(file: string, url: string, table: string, flags: LoadFlags): Promise<void> {
  const { option, dryRun, ...named } = flags;
  let progress: Progress | undefined;
  let rejects: Output | undefined;
  const { Load } = await import("../load/load.js");
  const load = await Load.open(file, namedOptions({ url, table, ...named }, option), {
    signal: interruption,
    onProgress: (rows) => progress?.set(rows),
    onWarning(message) {
      progress?.erase();
      console.error(`Warning: ${message}`);
    },
  });
  try {
    if (!load.target.isLeftAlone) {
      rejects = dryRun ? undefined : await openRejectFile(load);
      const { mapping, plan } = await load.examine();
      if (dryRun) return console.log(`${mapping}\n\n${plan}`);
      console.error(mapping);
    }
    allowTimeToUndo();
    progress = new Progress(load.rowCount);
    const report = await load.write().finally(() => progress?.stop());
    console.error(report.text);
    if (rejects) await keep(report, rejects);
  } finally {
    await rejects?.discard();
    await load.close();
  }
}
