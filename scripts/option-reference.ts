// Writes the tables of docs/options.md from the core's own. With --check it only says whether they are current.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { format, resolveConfig } from "prettier";

import { newCore } from "../dist/core/load.js";
import { ROOT } from "./commands.js";

interface Option {
  names: string[];
  values: string;
  default: string;
  meaning: string;
}

const PAGE = join(ROOT, "docs", "options.md");
const START = "<!-- Made by `npm run format` from core-wasm/options/option-table.ts -->";
const END = "<!-- End of what is made -->";

function row({ names, values, default: usual, meaning }: Option): string {
  const cells = [
    names.map((name) => `\`${name}\``).join(", "),
    values.replace("a whole number from ", ""),
    usual,
    meaning,
  ];
  return `| ${cells.join(" | ")} |`;
}

function section({ title, options }: { title: string; options: Option[] }): string {
  return [`## ${title}\n`, "| Option | Values | Default | Meaning |", "| - | - | - | - |", ...options.map(row)].join(
    "\n",
  );
}

const { groups } = (await newCore()).call<{ groups: Parameters<typeof section>[0][] }>("options");
const page = readFileSync(PAGE, "utf8");
const parts = [page.split(START)[0], START, ...groups.map(section), END, page.split(END)[1]];
const current = await format(parts.join("\n\n"), { ...(await resolveConfig(PAGE)), parser: "markdown" });

if (!process.argv.includes("--check")) {
  writeFileSync(PAGE, current);
} else if (current !== page) {
  console.error("docs/options.md differs from the core's table of options. Run `npm run format`.");
  process.exitCode = 1;
}
