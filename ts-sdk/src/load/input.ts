import { type FileHandle, open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";

import { messageOf } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import { chunksOf, temporaryFile } from "./temporary-file.js";

const GZIP_SIGNATURE = 0x8b1f;
const UNPACKED_CHUNK_BYTES = 256 * 1024;

function unreadable(name: string, error: unknown): ShardwiseError {
  const reason = messageOf(error).replace(/, \w+ '.*$/s, "");
  return new ShardwiseError("FILE_NOT_FOUND", `${name} cannot be read: ${reason}. Check its path.`);
}

function gunzipped(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const packed = Readable.from(chunks, { objectMode: false });
  // An error reaches whoever reads the result.
  return pipeline(packed, createGunzip({ chunkSize: UNPACKED_CHUNK_BYTES }), () => undefined);
}

async function copied(chunks: AsyncIterable<Uint8Array>, name: string): Promise<FileHandle> {
  const noRoom = (error: unknown): never => {
    const problem = `cannot keep a temporary copy of ${name}: ${messageOf(error)}`;
    throw new ShardwiseError("OUTPUT_FAILED", `${problem}. Set TMPDIR to a folder with room for it.`);
  };
  const copy = await temporaryFile().catch(noRoom);
  try {
    for await (const chunk of chunks) await copy.writeFile(chunk).catch(noRoom);
    return copy;
  } catch (error) {
    await copy.close();
    throw error;
  }
}

async function openSeekable(path: string): Promise<FileHandle> {
  const file = await open(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  const status = await file.stat();
  if (status.isFile()) return file;
  try {
    if (!status.isDirectory()) return await copied(file.createReadStream({ autoClose: false }), path);
    throw new ShardwiseError("FILE_INVALID", `${path} is a folder. Give one file, or use shardwise-load on Spark.`);
  } finally {
    await file.close();
  }
}

/** The file of a load, which is read more than once. So a pipe is copied to a temporary file first. */
export class Input {
  private constructor(
    readonly name: string,
    private file: FileHandle,
    private isGzipped: boolean,
  ) {}

  /** The path "-" is standard input. */
  static async open(path: string): Promise<Input> {
    const name = path === "-" ? "standard input" : path;
    const file = await (path === "-" ? copied(process.stdin, name) : openSeekable(path));
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    return new Input(name, file, buffer.readUInt16LE() === GZIP_SIGNATURE);
  }

  /** Its bytes from the start, unpacked. */
  async *chunks(): AsyncGenerator<Buffer> {
    try {
      const stored = chunksOf(this.file);
      yield* this.isGzipped ? gunzipped(stored) : stored;
    } catch (error) {
      const problem = `${this.name} cannot be read to its end: ${messageOf(error)}`;
      throw new ShardwiseError("FILE_INVALID", `${problem}. Check that it is whole.`);
    }
  }

  /** For a format whose index is at its end. */
  async seekable(): Promise<FileHandle> {
    if (this.isGzipped) {
      const unpacked = await copied(this.chunks(), this.name);
      await this.file.close();
      [this.file, this.isGzipped] = [unpacked, false];
    }
    return this.file;
  }

  async isSameFile(other: { dev: number; ino: number }): Promise<boolean> {
    const own = await this.file.stat();
    return own.dev === other.dev && own.ino === other.ino;
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
