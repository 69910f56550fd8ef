import type { PyodideInterface } from "pyodide";

const PACKAGE_FOLDER = "/packages/shardwise";

/** Pyodide leaves this type to a package of Emscripten's. */
interface FileSystem {
  mkdirTree(path: string): void;
  writeFile(path: string, text: string): void;
}

/** Its message tells the user how to get it. */
class PyodideMissing extends Error {
  constructor() {
    super(`This tab needs Pyodide, which is an optional install. Where Shardwise is installed, run:

  npm install pyodide@314
  npx shardwise preview

On a server of static files, put the folder node_modules/pyodide beside index.html.`);
  }
}

async function importPyodide(): Promise<typeof import("pyodide")> {
  try {
    const address = new URL("pyodide/pyodide.mjs", location.href).href;
    return (await import(/* @vite-ignore */ address)) as typeof import("pyodide");
  } catch {
    throw new PyodideMissing();
  }
}

/** Python, with the sources of the package `shardwise` on its path. */
export async function startPython(): Promise<PyodideInterface> {
  const { loadPyodide } = await importPyodide();
  const python = await loadPyodide({ indexURL: new URL("pyodide/", location.href).href });
  const sources = (await (await fetch("python.json")).json()) as Record<string, string>;
  const files = python.FS as FileSystem;
  files.mkdirTree(PACKAGE_FOLDER);
  for (const [name, text] of Object.entries(sources)) files.writeFile(`${PACKAGE_FOLDER}/${name}`, text);
  python.runPython(`import sys; sys.path.insert(0, "${PACKAGE_FOLDER}/..")`);
  return python;
}
