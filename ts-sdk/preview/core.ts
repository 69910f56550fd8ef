import packed from "virtual:packed-core";

import { Core } from "../src/core/core.js";
import { ShardwiseError } from "../src/errors.js";

export interface Caller {
  call<Reply>(op: string, members?: object): Reply;
}

export async function loadCore(): Promise<Caller> {
  const gzipped = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const bytes = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const module = await WebAssembly.compile(await new Response(bytes).arrayBuffer());
  let core = new Core(module);
  return {
    call<Reply>(op: string, members?: object): Reply {
      try {
        return core.call<Reply>(op, members);
      } catch (error) {
        // A damaged file can make the module trap, and an instance is of no use after that.
        if (!(error instanceof ShardwiseError)) core = new Core(module);
        throw error;
      }
    },
  };
}
