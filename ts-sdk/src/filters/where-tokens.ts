import { ShardwiseError } from "../errors.js";
import { MAX_DEPTH, tooDeep } from "./filter.js";
import { unquoteName } from "./order.js";

// The parser loses digits of numbers, gives backslashes a meaning and reserves many names. So it is
// shown only the shape of the text, with a placeholder for each name and value.

export type Operand = { column: string } | { value: unknown } | { values: unknown[] };

export interface Token {
  /** What the parser sees: a keyword, a mark, `c1` for a column or `'1'` for values. */
  text: string;
  position: number;
  end: number;
  operand?: Operand;
}

const SHOWN_AROUND = 40;
const KEYWORDS = new Set(["and", "or", "not", "in", "is", "between", "like", "escape"]);
const CONSTANTS = new Map<string, unknown>([
  ["null", null],
  ["true", true],
  ["false", false],
]);

const TEXT = String.raw`'[^']*(?:''[^']*)*'`;
const TOKEN = new RegExp(
  [
    String.raw`(?<space>\s+|--.*|/\*[^]*?\*/)`,
    String.raw`(?<prefix>date\s*|time\s*|timestamp\s*|x)?(?<text>${TEXT})`,
    String.raw`(?<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?![\w.])`,
    String.raw`(?<nullSafe><=>|is\s+(?<same>not\s+)?distinct\s+from\b)`,
    String.raw`(?<word>[\p{L}_][\p{L}\p{N}_$]*)`,
    '(?<name>"(?:[^"]|"")+"|`(?:[^`]|``)+`)',
    String.raw`(?<mark><=|>=|<>|!=|==|[<>=(),])`,
  ].join("|"),
  "iuy",
);

/** It keeps the place and the problem apart from its message, for an editor to mark. */
export class WhereError extends ShardwiseError {
  constructor(
    message: string,
    readonly position: number,
    readonly problem: string,
  ) {
    super("FILTER_INVALID", message);
  }
}

/** Shows the place in the text, on a line of its own. */
export function whereError(where: string, position: number, problem: string): ShardwiseError {
  const start = Math.max(position - SHOWN_AROUND, 0);
  const excerpt = where.slice(start, position + SHOWN_AROUND).replace(/\p{Cc}/gu, " ");
  const advice =
    "It takes comparisons of columns and values. For any other SQL, use query: a SELECT in place of the table.";
  const pointer = `\n  ${excerpt}\n  ${" ".repeat(position - start)}^`;
  return new WhereError(`where ${problem} at character ${position + 1}. ${advice}${pointer}`, position, problem);
}

function textLiteral(prefix: string, quoted: string): unknown {
  const text = quoted.slice(1, -1).replaceAll("''", "'");
  if (prefix === "x") return { bytes: text };
  return prefix === "timestamp" || prefix === "date" ? { timestamp: text } : text;
}

function toToken(parts: Record<string, string | undefined>, position: number, end: number): Token {
  const { prefix = "", text, number, nullSafe, same, name, mark = "" } = parts;
  const word = parts.word?.toLowerCase();
  const operand = (found: Operand): Token => ({ text: "", position, end, operand: found });
  const syntax = (shown: string): Token => ({ text: shown, position, end });
  if (text !== undefined) return operand({ value: textLiteral(prefix.trim().toLowerCase(), text) });
  if (number !== undefined) return operand({ value: { number } });
  if (name !== undefined) return operand({ column: unquoteName(name) });
  // The grammar has no null-safe equality. Its IS takes any operand, and means just that.
  if (nullSafe !== undefined) return syntax(nullSafe === "<=>" || same !== undefined ? "is" : "is not");
  if (word === undefined) return syntax(mark === "==" ? "=" : mark);
  if (CONSTANTS.has(word)) return operand({ value: CONSTANTS.get(word) });
  return KEYWORDS.has(word) ? syntax(word) : operand({ column: parts.word ?? "" });
}

/** A long list of values is one placeholder, which the parser takes in no time. */
function joinsList(tokens: Token[], token: Token): boolean {
  const [list, comma] = tokens.slice(-2);
  if (!token.operand || !("value" in token.operand)) return false;
  if (list?.text === "in" && comma?.text === "(") token.operand = { values: [token.operand.value] };
  else if (list?.operand && "values" in list.operand && comma?.text === ",") {
    list.operand.values.push(token.operand.value);
    tokens.pop();
    return true;
  }
  return false;
}

/** Leaves `TOKEN.lastIndex` at the end of what it found. */
function partsAt(text: string, position: number, more?: RegExp): Record<string, string | undefined> | undefined {
  if (more) more.lastIndex = position;
  const mark = more?.exec(text)?.[0];
  TOKEN.lastIndex = position + (mark?.length ?? 0);
  return mark === undefined ? TOKEN.exec(text)?.groups : { mark: mark.toLowerCase() };
}

/** `more` is a sticky pattern for the keywords and marks of a whole statement, which a condition lacks. */
export function tokenize(where: string, more?: RegExp): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (let position = 0; position < where.length; position = TOKEN.lastIndex) {
    const parts = partsAt(where, position, more);
    if (!parts)
      throw whereError(
        where,
        position,
        "'\"`".includes(where[position] ?? "") ? "has an unclosed quote" : "cannot be read",
      );
    if (parts.space !== undefined) continue;
    const token = toToken(parts, position, TOKEN.lastIndex);
    const previous = tokens.at(-1)?.operand;
    if (token.text === "(" && previous && "column" in previous)
      throw whereError(where, tokens.at(-1)?.position ?? 0, "calls a function");
    depth += token.text === "(" ? 1 : token.text === ")" ? -1 : 0;
    if (depth > MAX_DEPTH) throw tooDeep();
    if (!joinsList(tokens, token)) tokens.push(token);
  }
  tokens.forEach((token, index) => {
    if (token.operand) token.text = "column" in token.operand ? `c${index}` : `'${index}'`;
  });
  return tokens;
}
