import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

import { ShardwiseError } from "../errors.js";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".zip": "application/zip",
};

export interface PageFile {
  path: string;
  contentType: string;
}

function pyodideFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve("pyodide/package.json"));
  } catch {
    return undefined;
  }
}

function filesIn(folder: string, prefix: string): [string, PageFile][] {
  return readdirSync(folder).flatMap((name): [string, PageFile][] => {
    const contentType = CONTENT_TYPES[extname(name)];
    return contentType ? [[prefix + name, { path: join(folder, name), contentType }]] : [];
  });
}

/** All files that may be served, by their names in an address. No other name ever becomes a path. */
export function pageFiles(): Map<string, PageFile> {
  const page = fileURLToPath(new URL("page", import.meta.url));
  if (!existsSync(join(page, "index.html"))) {
    throw new ShardwiseError("INSTALL_INCOMPLETE", "the preview's page is missing. Install Shardwise again.");
  }
  const pyodide = pyodideFolder();
  const python = pyodide ? filesIn(pyodide, "pyodide/").filter(([name]) => !name.endsWith(".html")) : [];
  return new Map([...filesIn(page, ""), ...python]);
}
