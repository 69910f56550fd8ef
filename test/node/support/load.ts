import { Load } from "../../../dist/load/load.js";

/** What `shardwise load` does, without a process of its own. */
export async function loadFile(path, options) {
  const warnings = [];
  const load = await Load.open(path, options, { onWarning: (message) => warnings.push(message) });
  try {
    const { mapping } = await load.examine();
    const { text, rejects } = await load.write();
    return { mapping, text, warnings, rejects: rejects.map((line) => JSON.parse(line)) };
  } finally {
    await load.close();
  }
}

export function encoded(text, encoding = "utf-8") {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const page = new TextDecoder(encoding).decode(bytes, { stream: true });
  return Buffer.from([...text].map((character) => page.indexOf(character)));
}
