// In the page, this stands in for src/filters/where-grammar.ts.

import grammar from "node-sql-parser/build/sqlite.js";

import type { Parser } from "../../src/filters/where-grammar.js";

export function newParser(): Parser {
  return new grammar.Parser();
}
