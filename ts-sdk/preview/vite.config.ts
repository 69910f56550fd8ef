import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { defineConfig, type Plugin } from "vite";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const CORE_MODULE = "virtual:packed-core";
const PYTHON_PACKAGE = path("../../py-bindings/src/shardwise");

/** A page that is opened as a file may fetch nothing, so the core is in the script, packed to keep that small. */
function embeddedCore(): Plugin {
  return {
    name: "embedded-core",
    resolveId: (id) => (id === CORE_MODULE ? id : undefined),
    load(id) {
      if (id !== CORE_MODULE) return undefined;
      const packed = gzipSync(readFileSync(path("../../dist/shardwise.wasm")), { level: 9 });
      return `export default "${packed.toString("base64")}";`;
    },
  };
}

/** Nor may such a page run modules. */
function classicScript(): Plugin {
  return {
    name: "classic-script",
    transformIndexHtml: {
      order: "post",
      handler: (html) => html.replace('type="module"', "defer").replaceAll(" crossorigin", ""),
    },
  };
}

/** Planning imports nothing from the package's folders. */
function pythonSources(): Plugin {
  return {
    name: "python-sources",
    generateBundle() {
      const names = readdirSync(PYTHON_PACKAGE).filter((name) => name.endsWith(".py"));
      const files = names.sort().map((name) => [name, readFileSync(`${PYTHON_PACKAGE}/${name}`, "utf8")]);
      this.emitFile({ type: "asset", fileName: "python.json", source: JSON.stringify(Object.fromEntries(files)) });
    },
  };
}

export default defineConfig({
  base: "./",
  plugins: [embeddedCore(), classicScript(), pythonSources()],
  resolve: { alias: { "./where-grammar.js": path("editing/grammar.ts") } },
  build: {
    outDir: path("../../dist/preview/page"),
    emptyOutDir: true,
    cssCodeSplit: false,
    modulePreload: false,
    reportCompressedSize: false,
    // The benchmark watches the page's size.
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: { output: { format: "iife", entryFileNames: "preview.js", assetFileNames: "preview[extname]" } },
  },
});
