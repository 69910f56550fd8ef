import { readFile } from "node:fs/promises";

import { Core } from "./core.js";

let compiled: Promise<WebAssembly.Module> | undefined;

export async function newCore(): Promise<Core> {
  compiled ??= readFile(new URL("../shardwise.wasm", import.meta.url)).then((bytes) => WebAssembly.compile(bytes));
  return new Core(await compiled);
}
