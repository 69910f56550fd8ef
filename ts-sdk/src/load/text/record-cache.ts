import type { FileHandle } from "node:fs/promises";

import type { Input } from "../input.js";
import type { Layout } from "../messages.js";
import { chunksOf, spareTemporaryBytes, temporaryFile } from "../temporary-file.js";
import { recordsOf } from "./records.js";

/** Parsing takes most of a load's time, so its result is kept for the later passes, where the disk has room. */
export class RecordCache {
  private file: FileHandle | undefined;

  constructor(
    private readonly input: Input,
    private readonly layout: Layout,
  ) {}

  records(): AsyncGenerator<Uint8Array> {
    return this.file ? chunksOf(this.file) : this.parse();
  }

  async close(): Promise<void> {
    await this.file?.close();
    this.file = undefined;
  }

  private async *parse(): AsyncGenerator<Uint8Array> {
    let room = await spareTemporaryBytes();
    const file = room > 0 ? await temporaryFile().catch(() => undefined) : undefined;
    const giveUp = (): void => void (room = -1);
    let writing: Promise<void> | undefined;
    try {
      for await (const records of recordsOf(this.input, this.layout)) {
        await writing;
        room -= records.length;
        if (room >= 0) writing = file?.writeFile(records).catch(giveUp);
        yield records;
      }
      await writing;
      if (room >= 0) this.file = file;
    } finally {
      if (this.file !== file) await file?.close();
    }
  }
}
