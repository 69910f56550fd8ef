import { randomBytes } from "node:crypto";
import { type FileHandle, open, rm, statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CHUNK_BYTES = 256 * 1024;
const TMPFS = 0x01021994;

/** It has no name from the start, so that not even a kill leaves the data behind. */
export async function temporaryFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `shardwise-${randomBytes(8).toString("hex")}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return file;
}

/** How many bytes may go there for speed's sake alone. None if that folder is in memory. */
export async function spareTemporaryBytes(): Promise<number> {
  const disk = await statfs(tmpdir()).catch(() => undefined);
  return !disk || disk.type === TMPFS ? 0 : (disk.bavail * disk.bsize) / 2;
}

/** From its start. Each chunk is read while the one before is in use. */
export async function* chunksOf(file: FileHandle): AsyncGenerator<Buffer> {
  const read = (position: number): Promise<Buffer> =>
    file
      .read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position)
      .then((got) => got.buffer.subarray(0, got.bytesRead));
  let next = read(0);
  try {
    for (let position = 0, chunk = await next; chunk.length > 0; chunk = await next) {
      next = read((position += chunk.length));
      next.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await next.catch(() => undefined);
  }
}
