import { ShardwiseError } from "../errors.js";
import { PlannedScan } from "../read/scan.js";
import { readOptions, type SourceFlags } from "./arguments.js";
import { type FormatName, formatOfFile, isBinary, newEncoder } from "./formats/formats.js";
import { fileOutput, standardOutput, writeWhole } from "./output.js";
import { Progress } from "./progress.js";

interface ReadFlags extends SourceFlags {
  format?: FormatName;
  out?: string;
}

function chooseFormat({ format, out }: ReadFlags): FormatName {
  if (out !== undefined) return format ?? formatOfFile(out);
  if (format && isBinary(format) && process.stdout.isTTY) {
    throw new ShardwiseError("USAGE", `${format} is not text. Give --out FILE, or send it into a pipe.`);
  }
  return format ?? (process.stdout.isTTY ? "table" : "csv");
}

export async function runRead(url: string, source: string, flags: ReadFlags): Promise<void> {
  const format = chooseFormat(flags);
  const onWarning = (message: string): void => {
    progress.erase();
    console.error(`Warning: ${message}`);
  };
  const scan = new PlannedScan({ ...readOptions(url, source, flags), onWarning });
  const plan = await scan.plan();
  const encoder = await newEncoder(format, await scan.schema(), flags.out !== undefined);
  const output = flags.out === undefined ? standardOutput() : await fileOutput(flags.out, await scan.databaseFiles());
  const progress = new Progress(plan.estimatedRows);

  const write = async (pieces: Iterable<Uint8Array | string>): Promise<void> => {
    for (const piece of pieces) {
      if (flags.out === undefined && process.stdout.isTTY) progress.erase();
      await output.write(piece);
    }
  };
  await writeWhole(output, async () => {
    try {
      for await (const batch of scan) {
        progress.add(batch.numRows);
        await write(encoder.encode(batch));
      }
      await write(encoder.finish());
      progress.complete();
    } catch (error) {
      progress.stop();
      await write(encoder.spoil?.() ?? []).catch(() => undefined);
      throw error;
    }
  });
}
