import { ShardwiseError } from "../../src/errors.js";
import { unquoteName } from "../../src/filters/order.js";
import { type Token, tokenize, WhereError } from "../../src/filters/where-tokens.js";
import { parseTokens, parseWhere } from "../../src/filters/where.js";
import type { Selection } from "../../src/preview/edit.js";
import { Problem, type Span } from "./problem.js";

/** The members of node-sql-parser's tree that a SELECT can have here. Names are placeholders, such as `c3`. */
interface Statement {
  columns: { expr: { type: string; column?: string; table?: string | null }; as: string | null }[];
  from: { db?: string | null; table?: string; as: string | null }[] | null;
}

const NULLS = /^nulls\s/;
const OWN_WORDS = String.raw`select|from|where|order\s+by|asc|desc|nulls\s+(?:first|last)|limit|offset`;
const FOREIGN_WORDS = String.raw`distinct|as|join|group\s+by|having|union|with|insert|update|delete`;
const VOCABULARY = new RegExp(String.raw`(?:${OWN_WORDS}|${FOREIGN_WORDS})(?![\p{L}\p{N}_$])|[*;]|\.(?!\d)`, "iuy");
const FOREIGN = new RegExp(`^(?:${FOREIGN_WORDS})$`);
const CLAUSE_START = /^(?:select|from|where|order by|limit|offset|;)$/;
const ONLY_PLAIN = "A read takes columns, WHERE, ORDER BY, LIMIT and OFFSET. Any other SQL goes in the source itself.";

function spanOf({ position, end }: Token): Span {
  return { start: position, end };
}

function nameOf(token: Token | undefined): string | undefined {
  return token?.operand && "column" in token.operand ? token.operand.column : undefined;
}

/** Without comments, and without the line breaks that are outside quotes. */
function onOneLine(sql: string): string {
  const pieces = /('[^']*'|"[^"]*"|`[^`]*`)|(?:\s|--.*|\/\*[^]*?\*\/)+/g;
  return sql.replace(pieces, (_, inQuotes?: string) => inQuotes ?? " ");
}

class SelectReader {
  private readonly tokens: Token[];

  constructor(private readonly text: string) {
    this.tokens = tokenize(text, VOCABULARY).map((token) => ({ ...token, text: token.text.replace(/\s+/, " ") }));
  }

  read(from: string): Selection {
    const foreign = this.tokens.find((token) => FOREIGN.test(token.text));
    if (foreign)
      throw new Problem("select", `${foreign.text.toUpperCase()} is not planned. ${ONLY_PLAIN}`, spanOf(foreign));
    if (this.tokens[0]?.text !== "select") throw this.problem(this.tokens[0], `Start with SELECT * FROM ${from}.`);
    const [limit, offset] = [this.count("limit"), this.count("offset")];
    const statement = [parseTokens(this.text, this.shape())].flat() as Statement[];
    if (statement.length > 1) throw this.problem(this.keyword(";"), "Give one SELECT.");
    this.checkTable(statement[0] as Statement, from);
    const dot = this.tokens.find((token) => token.text === "." && !this.clause("from").includes(token));
    if (dot) throw this.problem(dot, "Name the column without its table.");
    const columns = this.columns(statement[0] as Statement);
    return { columns, where: this.where(), orderBy: this.order(), limit, offset };
  }

  /** The grammar lacks NULLS FIRST and an OFFSET without a LIMIT, and takes only digits for a count. */
  private shape(): Token[] {
    return this.tokens.flatMap((token, index) => {
      const previous = this.tokens[index - 1]?.text;
      if (NULLS.test(token.text) && this.clause("order by").includes(token)) return [];
      if (token.text === "offset" && !this.keyword("limit")) return [{ ...token, text: "limit" }];
      return previous === "limit" || previous === "offset" ? [{ ...token, text: "1" }] : [token];
    });
  }

  private keyword(word: string): Token | undefined {
    return this.tokens.find((token) => token.text === word);
  }

  private clause(word: string): Token[] {
    const start = this.tokens.findIndex((token) => token.text === word) + 1;
    const rest = start === 0 ? [] : this.tokens.slice(start);
    const end = rest.findIndex((token) => CLAUSE_START.test(token.text));
    return end < 0 ? rest : rest.slice(0, end);
  }

  private written(token: Token): string {
    return this.text.slice(token.position, token.end);
  }

  private count(word: string): string | undefined {
    const [token, extra] = this.clause(word);
    if (!this.keyword(word)) return undefined;
    if (token && !extra && /^\d+$/.test(this.written(token))) return this.written(token);
    throw this.problem(extra ?? token ?? this.keyword(word), `${word.toUpperCase()} takes one whole number.`);
  }

  private checkTable(statement: Statement, from: string): void {
    const clause = this.clause("from");
    const [table, other] = statement.from ?? [];
    const written = clause.map((token) => unquoteName(this.written(token))).join("");
    if (table && !table.as && !other && written.toLowerCase() === bareName(from)) return;
    const span = clause[0] && { start: clause[0].position, end: clause.at(-1)?.end ?? 0 };
    throw new Problem("select", `This source has one table. Write FROM ${from}.`, span ?? this.end());
  }

  private columns(statement: Statement): string[] | undefined {
    const clause = this.clause("select");
    if (clause.length === 1 && clause[0]?.text === "*") return undefined;
    const stray = clause.find((token, index) => (index % 2 === 0 ? nameOf(token) === undefined : token.text !== ","));
    if (stray) throw this.problem(stray, "Give * or the names of columns, with commas between them.");
    return statement.columns.map(({ expr }) => nameOf(this.tokens[Number(expr.column?.slice(1))]) ?? "");
  }

  /** It is parsed again by itself, just as `read` would parse it. */
  private where(): string | undefined {
    const clause = this.clause("where");
    const start = clause[0]?.position;
    if (start === undefined) return undefined;
    const where = this.text.slice(start, clause.at(-1)?.end);
    try {
      parseWhere(where);
    } catch (error) {
      throw error instanceof WhereError ? new WhereError("", start + error.position, error.problem) : error;
    }
    return onOneLine(where);
  }

  private order(): string | undefined {
    const clause = this.clause("order by");
    const stray = clause.find((token) => nameOf(token) === undefined && !/^(,|asc|desc|nulls .*)$/.test(token.text));
    if (stray) throw this.problem(stray, "ORDER BY takes the names of columns.");
    const words = clause.map((token) => (token.text === "," ? "," : ` ${this.written(token)}`));
    return clause.length > 0 ? words.join("").trim() : undefined;
  }

  private end(): Span {
    return { start: this.text.trimEnd().length, end: this.text.length };
  }

  private problem(token: Token | undefined, message: string): Problem {
    return new Problem("select", message, token ? spanOf(token) : this.end());
  }
}

function bareName(name: string): string {
  const parts = tokenize(name, VOCABULARY).map((token) => nameOf(token) ?? token.text);
  return parts.join("").toLowerCase();
}

/** Whether the text, as it is, is the name of one table or column in a SELECT. */
export function isName(text: string, { mayHaveSchema = false } = {}): boolean {
  try {
    const shape = tokenize(text, VOCABULARY).map((token) => (nameOf(token) === undefined ? token.text : "name"));
    return shape.join("") === "name" || (mayHaveSchema && shape.join("") === "name.name");
  } catch {
    return false;
  }
}

/** Where the SELECT has that name. */
export function findName(select: string, name: string): Span | undefined {
  const token = tokenize(select, VOCABULARY).find((one) => nameOf(one) === name);
  return token && spanOf(token);
}

function placed(text: string, error: WhereError): Problem {
  const start = Math.min(error.position, text.trimEnd().length);
  const word = /^(?:[\p{L}\p{N}_]+|['"`].*|\S)/u.exec(text.slice(start))?.[0] ?? "";
  const before = text.slice(0, start).split("\n");
  const place = `line ${before.length}, column ${(before.at(-1)?.length ?? 0) + 1}`;
  const advice = error.problem === "calls a function" ? ` ${ONLY_PLAIN}` : "";
  return new Problem("select", `The SELECT ${error.problem} at ${place}.${advice}`, {
    start,
    end: start + word.length,
  });
}

/** `from` is the one name that may follow FROM. */
export function parseSelect(text: string, from: string): Selection {
  try {
    return new SelectReader(text).read(from);
  } catch (error) {
    if (error instanceof WhereError) throw placed(text, error);
    throw error instanceof ShardwiseError ? new Problem("select", error.message) : error;
  }
}
