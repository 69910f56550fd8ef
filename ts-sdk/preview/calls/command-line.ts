import type { Job } from "./job.js";

/** `copy` gives the other options of `-o` to its write by itself. */
const FOR_EACH_SIDE = ["shards", "nodes"];

function shellWord(text: string): string {
  if (/^[\w./:,@%+-][\w./:,=@%+-]*$/.test(text)) return text;
  // SQL is full of single quotes, and reads better inside double ones, where only these have a meaning.
  if (text.includes("'") && !/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function columnName(name: string): string {
  return /[,"]|^\s|\s$/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

export function commandLine(job: Job): string {
  const { url, source, write } = job;
  const flags: [string, string | undefined][] = [
    ["--columns", job.columns?.map(columnName).join(",")],
    ["--where", job.where],
    ["--order-by", job.orderBy],
    ["--limit", job.limit],
    ["--offset", job.offset],
    ["--mode", write?.mode],
    ...job.readOptions.map((option): [string, string] => ["-o", option.join("=")]),
    ...job.writeOptions
      .filter(([name]) => write && FOR_EACH_SIDE.includes(name))
      .map((option): [string, string] => ["-O", option.join("=")]),
  ];
  const command = `shardwise ${write ? "copy" : "read"}`;
  const operands = (write ? [url, source, url, write.table] : [url, source]).map(shellWord).join(" ");
  const lines = flags.flatMap(([flag, value]) => (value === undefined ? [] : [`${flag} ${shellWord(value)}`]));
  // A query that starts with a comment would be taken for a flag.
  const parts = source.startsWith("-") ? [command, ...lines, `-- ${operands}`] : [`${command} ${operands}`, ...lines];
  return parts.join(" \\\n  ");
}
