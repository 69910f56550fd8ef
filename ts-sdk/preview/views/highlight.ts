import { type Child, element } from "./dom.js";

export type Language = "sql" | "script" | "shell" | "options" | "plain";

/** Colour is not worth thousands of elements. */
const LONGEST_COLOURED = 20_000;
const SQL_WORDS = `select from where and or not in is null like between order by limit offset asc desc nulls top as true
  false cast collate create table insert into values drop alter rename to if exists update set delete truncate begin
  commit copy on conflict do lock partition of for with primary key foreign load data`;
const NUMBER = String.raw`(?<number>\b\d+(?:\.\d+)?\b)`;

const PATTERNS: Record<Language, RegExp | undefined> = {
  sql: new RegExp(
    [
      "(?<comment>--.*)",
      "(?<string>'[^']*'?)",
      '"[^"]*"|`[^`]*`',
      String.raw`(?<keyword>\b(?:${SQL_WORDS.replace(/\s+/g, "|")})\b)`,
      NUMBER,
    ].join("|"),
    "gi",
  ),
  script: new RegExp(
    String.raw`(?<comment>#.*)|(?<string>"(?:[^"\\\n]|\\.)*")|(?<keyword>\b(?:import|from|const|await)\b)|${NUMBER}`,
    "g",
  ),
  shell: /(?<string>'[^']*'|"[^"]*")|(?<keyword>(?<=\s)--?[a-z][\w-]*)/gi,
  options: /(?<keyword>^[\w.-]+(?=\s*=))/gm,
  plain: undefined,
};

export function highlighted(text: string, language: Language): Child[] {
  const pattern = PATTERNS[language];
  if (!pattern || text.length > LONGEST_COLOURED) return [text];
  const pieces: Child[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    const kind = Object.entries(match.groups ?? {}).find(([, found]) => found !== undefined)?.[0];
    if (kind === undefined) continue;
    pieces.push(text.slice(end, match.index), element("span", kind, match[0]));
    end = match.index + match[0].length;
  }
  return [...pieces, text.slice(end)];
}
