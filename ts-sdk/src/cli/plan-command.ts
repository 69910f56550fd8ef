import { PlannedScan } from "../read/scan.js";
import { readOptions, type SourceFlags } from "./arguments.js";
import { fileOutput, type Output, standardOutput, writeWhole } from "./output.js";

interface PlanFlags extends SourceFlags {
  json?: boolean;
  save?: string;
}

function writeText(output: Output, text: string): Promise<void> {
  return writeWhole(output, () => output.write(text + "\n"));
}

export async function runPlan(url: string, source: string, flags: PlanFlags): Promise<void> {
  const scan = new PlannedScan(readOptions(url, source, flags));
  const plan = await scan.plan();
  if (flags.save !== undefined) {
    const saved = JSON.stringify(await scan.saved(), null, 2);
    await writeText(await fileOutput(flags.save, await scan.databaseFiles()), saved);
  }
  await writeText(standardOutput(), flags.json ? JSON.stringify(plan, null, 2) : plan.toString());
}
