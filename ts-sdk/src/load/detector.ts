import type { Core } from "../core/core.js";
import type { Request } from "../core/messages.js";
import { ShardwiseError } from "../errors.js";
import type { Input } from "./input.js";
import type { Layout } from "./messages.js";
import { asUtf8, Undecodable } from "./text/decoding.js";

const HEAD_BYTES = 256 * 1024;

/** Asks the core about one file, for one table. */
export class Detector {
  constructor(
    readonly core: Core,
    readonly input: Input,
    readonly members: { request: Request; target: object },
    readonly signal: AbortSignal | undefined,
  ) {}

  call<Reply>(op: string, members: object): Reply {
    return this.core.call<Reply>(op, { ...this.members, ...members });
  }

  async sniff(encoding?: string): Promise<Layout> {
    const file = { name: this.input.name, encoding, ...(await this.head(encoding)) };
    const reply = this.call<{ layout?: Layout; encoding?: string }>("sniffFile", { file });
    return reply.layout ?? this.sniff(reply.encoding);
  }

  private async head(encoding: string | undefined): Promise<{ head: string; isWhole: boolean }> {
    let head = Buffer.alloc(0);
    try {
      for await (const chunk of encoding ? asUtf8(this.input.chunks(), encoding) : this.input.chunks()) {
        head = Buffer.concat([head, chunk]);
        if (head.length >= HEAD_BYTES) break;
      }
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
      throw new ShardwiseError("FILE_INVALID", `${this.input.name} is not ${encoding}, or is cut short. Set encoding.`);
    }
    return { head: head.toString("hex", 0, HEAD_BYTES), isWhole: head.length < HEAD_BYTES };
  }
}
