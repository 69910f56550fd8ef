import { createRequire } from "node:module";

export interface Parser {
  astify(sql: string, options: object): unknown;
}

/** The grammar is loaded only when there is text to parse. The preview's build puts another file in this one's place. */
export function newParser(): Parser {
  const grammar = createRequire(import.meta.url)("../sql-grammar.cjs") as { Parser: new () => Parser };
  return new grammar.Parser();
}
