import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import { afterAll, beforeAll, expect, test } from "vitest";

import { read } from "../../../dist/index.js";
import { CLI } from "../../node/support/cli.js";
import { scratchFolder, sqliteFile } from "../../node/support/files.js";
import { startPreview } from "../support/server.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const NOTE = `it's "$(echo no)" \`echo no\` \\ !`;
const LITERAL = `'${NOTE.replaceAll("'", "''")}'`;
const SELECT = `SELECT id, "a, b" FROM source -- a comment
  WHERE "a, b" = ${LITERAL} AND id <> 2 ORDER BY id DESC LIMIT 2 OFFSET 1`;

const run = promisify(execFile);

export function calls(preview) {
  const url = sqliteFile(
    scratchFolder(),
    "my notes.db",
    `CREATE TABLE notes (id INTEGER PRIMARY KEY, "a, b" TEXT, other TEXT);
     INSERT INTO notes (id, "a, b") VALUES (1, ${LITERAL}), (2, ${LITERAL}), (3, ${LITERAL}), (4, ''), (5, ${LITERAL})`,
  );
  const wanted = [3, 1].map((id) => ({ id: BigInt(id), "a, b": NOTE }));
  let server;

  async function copied() {
    return (await read({ url, table: "notes_copy" }).toTable()).toArray().map((row) => row.toJSON());
  }

  beforeAll(async () => {
    server = await startPreview("--to", "notes_copy", "--", url, "-- All notes\nSELECT * FROM notes");
    await preview.load(server.address);
    await preview.field("SELECT").fill(SELECT);
    await preview.field("Then write to").selectOption("notes_copy");
    await preview.page.getByText("Then write to notes_copy").waitFor();
  });
  afterAll(() => server.stop());

  test("the command runs in a shell, and the TypeScript in Node, whatever the text holds", async () => {
    const command = (await preview.call("CLI")).replace("shardwise", '"$0" "$1"');
    const script = await preview.call("TypeScript");
    await run("sh", ["-c", command, process.execPath, CLI]);
    expect(await copied()).toEqual(wanted);
    await run(process.execPath, ["--input-type=module", "--eval", script], { cwd: ROOT });
    expect(await copied()).toEqual([...wanted, ...wanted]);
  });

  test("PySpark's call has each clause, in the order in which they apply", async () => {
    const lines = (await preview.call("PySpark")).split("\n").map((line) => line.trim());
    expect(lines.slice(lines.indexOf(".load()") + 1, lines.indexOf(")"))).toEqual([
      `.where(col("\`a, b\`") == ${JSON.stringify(NOTE)})`,
      '.where(col("id") != 2)',
      '.orderBy(col("id").desc())',
      ".offset(1)",
      ".limit(2)",
      '.select("id", "`a, b`")',
    ]);
    expect(lines).toContain('.mode("append")');
  });
}
