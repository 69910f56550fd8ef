import { randomBytes } from "node:crypto";
import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

import type { DatabaseFiles } from "../core/messages.js";
import { ShardwiseError } from "../errors.js";
import { removeIfInterrupted } from "./interruption.js";
import { holdsDatabase } from "./same-file.js";

/** Where a command's data goes. */
export interface Output {
  write(data: Uint8Array | string): Promise<void>;
  /** Makes the output final. Without this, `discard` leaves no file. */
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** Whoever read standard output has seen enough, as `head` does. */
class ReaderLeft extends Error {}

function outputFailure(target: string, error: unknown): ShardwiseError {
  const reason = (error as Error).message.replace(/, \w+ '.*$/s, "");
  return new ShardwiseError("OUTPUT_FAILED", `cannot write ${target}: ${reason}. Check the path and the free space.`);
}

export function standardOutput(): Output {
  // Each write's callback gets the error too.
  process.stdout.on("error", () => undefined);
  return {
    write: (data) =>
      new Promise((resolve, reject) => {
        process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
          if (!error) resolve();
          else reject(error.code === "EPIPE" ? new ReaderLeft() : outputFailure("standard output", error));
        });
      }),
    commit: () => Promise.resolve(),
    discard: () => Promise.resolve(),
  };
}

/** Writes under another name and renames at the end, so that the path never holds half a result. */
class FileOutput implements Output {
  constructor(
    private readonly file: FileHandle,
    private readonly path: string,
    private readonly partial: string | undefined,
  ) {
    if (partial) removeIfInterrupted(partial);
  }

  async write(data: Uint8Array | string): Promise<void> {
    await this.reporting(this.file.writeFile(data));
  }

  async commit(): Promise<void> {
    if (this.partial) await this.reporting(this.file.sync());
    await this.reporting(this.file.close());
    if (this.partial) await this.reporting(rename(this.partial, this.path));
  }

  async discard(): Promise<void> {
    await this.file.close().catch(() => undefined);
    if (this.partial) await rm(this.partial, { force: true });
  }

  private async reporting(work: Promise<void>): Promise<void> {
    await work.catch((error: unknown) => Promise.reject(outputFailure(this.path, error)));
  }
}

export async function fileOutput(given: string, databases: DatabaseFiles[]): Promise<Output> {
  if (await holdsDatabase(given, databases)) {
    throw new ShardwiseError("USAGE", `${given} is the database that is being read. Write to another file.`);
  }
  return replacingFile(given);
}

export async function replacingFile(given: string): Promise<Output> {
  const path = await realpath(given).catch(() => given);
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe cannot be replaced, and /dev/stdout may lead to a file that has more than our output.
  const isReplaced = !existing || (existing.isFile() && !/^\/dev\/(std|fd\/)/.test(given));
  const partial = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(4).toString("hex")}.partial`);
  try {
    const file = await (isReplaced ? open(partial, "wx", existing?.mode) : open(given, "a"));
    return new FileOutput(file, path, isReplaced ? partial : undefined);
  } catch (error) {
    throw outputFailure(given, error);
  }
}

/** Runs `write` and commits, or leaves nothing behind. */
export async function writeWhole(output: Output, write: () => Promise<void>): Promise<void> {
  try {
    await write();
    await output.commit();
  } catch (error) {
    if (!(error instanceof ReaderLeft)) throw error;
  } finally {
    await output.discard();
  }
}
