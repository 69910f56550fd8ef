import { ShardwiseError } from "../../errors.js";

const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** The bytes after the text so far are not in the file's encoding. */
export class Undecodable extends Error {}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    const advice = "Give one such as utf-8, utf-16le or windows-1250, or save the file as UTF-8.";
    throw new ShardwiseError("OPTION_INVALID", `the encoding ${JSON.stringify(encoding)} is not known. ${advice}`);
  }
}

async function* transcoded(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = decoderFor(encoding);
  const decode = (chunk?: Buffer): Buffer => {
    try {
      // Without `stream`, some versions of Node take windows-1252 for Latin-1.
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new Undecodable();
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}

async function* withoutMark(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of chunks) {
    yield isFirst && chunk.subarray(0, 3).equals(BYTE_ORDER_MARK) ? chunk.subarray(3) : chunk;
    isFirst = false;
  }
}

/** Without a byte-order mark. What is said to be UTF-8 already is left for the core to check. */
export function asUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncIterable<Buffer> {
  return encoding === "utf-8" ? withoutMark(chunks) : transcoded(chunks, encoding);
}

export async function* afterLines(
  chunks: AsyncIterable<Buffer>,
  count: number,
  newline: string,
): AsyncGenerator<Buffer> {
  for await (let chunk of chunks) {
    while (count > 0 && chunk.length > 0) {
      const end = chunk.indexOf(newline);
      chunk = chunk.subarray(end < 0 ? chunk.length : end + 1);
      if (end >= 0) count--;
    }
    yield chunk;
  }
}

/** Turns \" within quotes into the "" that parsers know, and \\ into \. */
export async function* withDoubledQuotes(
  chunks: AsyncIterable<Buffer>,
  { quote, delimiter, newline }: { quote: string; delimiter: string; newline: string },
): AsyncGenerator<Buffer> {
  let [isQuoted, isEscaped, mayOpen] = [false, false, true];
  for await (const chunk of chunks) {
    let text = "";
    for (const character of chunk.toString("latin1")) {
      if (isEscaped) {
        text += character === quote ? quote + quote : character === "\\" ? character : `\\${character}`;
        isEscaped = false;
        continue;
      }
      isEscaped = isQuoted && character === "\\";
      const turns: boolean = character === quote && (isQuoted || mayOpen);
      if (turns) isQuoted = !isQuoted;
      mayOpen = turns || character === delimiter || character === newline;
      if (!isEscaped) text += character;
    }
    yield Buffer.from(text, "latin1");
  }
}
