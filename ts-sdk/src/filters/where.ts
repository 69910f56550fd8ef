import { ShardwiseError } from "../errors.js";
import { type CoreFilter, MAX_DEPTH, tooDeep } from "./filter.js";
import { newParser } from "./where-grammar.js";
import { type Operand, type Token, tokenize, whereError } from "./where-tokens.js";

/** The members of node-sql-parser's tree that a condition can have. */
interface Node {
  type: string;
  operator?: string;
  left?: Node;
  right?: Node;
  expr?: Node;
  args?: { value: Node[] };
  column?: string;
  value?: string | Node[];
  escape?: { value: Node };
  parentheses?: boolean;
}

/** The parser recurses for each link of a chain. A list of values counts as one token. */
const MAX_TOKENS = 10_000;
/** The parser takes only whole statements. No database sees this one. */
const PREFIX = "SELECT 1 FROM t WHERE ";
const MIRRORED: Record<string, string> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "=": "=",
  "!=": "!=",
  "<=>": "<=>",
};

function not(filter: CoreFilter): CoreFilter {
  return { op: "not", filter };
}

function junction(op: string, filters: CoreFilter[]): CoreFilter {
  return filters.length === 1 ? (filters[0] as CoreFilter) : { op, filters };
}

/** With another escape character, a backslash is an ordinary one. */
function withBackslashEscapes(pattern: string, escape: string): string {
  const characters = [...pattern];
  let result = "";
  for (let next = characters.shift(); next !== undefined; next = characters.shift()) {
    const escaped = next === escape ? (characters.shift() ?? "") : undefined;
    const isSpecial = escaped === undefined ? next === "\\" : "%_\\".includes(escaped);
    result += (isSpecial ? "\\" : "") + (escaped ?? next);
  }
  return result;
}

function integerOf(operand: Operand): bigint | undefined {
  const digits = "value" in operand ? (operand.value as { number?: string } | null)?.number : undefined;
  return digits !== undefined && /^\d+$/.test(digits) ? BigInt(digits) : undefined;
}

/** Generated filters often start with `1 = 1`. */
function integerComparison(op: string, left: Operand, right: Operand): CoreFilter | undefined {
  const [first, second] = [integerOf(left), integerOf(right)];
  if (first === undefined || second === undefined || (op !== "=" && op !== "!=")) return undefined;
  return { op: String((first === second) === (op === "=")) };
}

class Converter {
  constructor(
    private readonly where: string,
    private readonly tokens: Token[],
  ) {}

  condition(node: Node, depth: number): CoreFilter {
    if (depth > MAX_DEPTH) throw tooDeep();
    const negated =
      node.type === "unary_expr" ? node.expr : node.args?.value.length === 1 ? node.args.value[0] : undefined;
    if (negated) return not(this.condition(negated, depth + 1));
    if (node.operator === "AND" || node.operator === "OR") return this.chain(node, depth);
    if (node.left && node.right) return this.predicate(node.operator ?? "", node.left, node.right);
    const operand = this.operand(node);
    if ("column" in operand) return { op: "=", column: operand.column, value: true };
    if ("value" in operand && typeof operand.value === "boolean") return { op: String(operand.value) };
    throw this.error(node, "has a value where a condition belongs");
  }

  /** Precedence is applied here, since some of the parser's grammars read a chain from left to right. */
  private chain(root: Node, depth: number): CoreFilter {
    const alternatives: CoreFilter[][] = [[]];
    for (const pending: (Node | string)[] = [root]; pending.length > 0;) {
      const next = pending.pop() as Node | string;
      if (next === "OR") alternatives.push([]);
      if (typeof next === "string") continue;
      const isLink = (next.operator === "AND" || next.operator === "OR") && (next === root || !next.parentheses);
      if (isLink) pending.push(next.right as Node, next.operator as string, next.left as Node);
      else alternatives.at(-1)?.push(this.condition(next, depth + 1));
    }
    return junction(
      "or",
      alternatives.map((all) => junction("and", all)),
    );
  }

  private predicate(operator: string, left: Node, right: Node): CoreFilter {
    if (operator.startsWith("NOT ")) return not(this.predicate(operator.slice(4), left, right));
    if (operator === "IS NOT") return not(this.predicate("IS", left, right));
    if (operator === "LIKE") return this.like(left, right);
    const items = Array.isArray(right.value) ? right.value : [];
    if (operator === "BETWEEN")
      return junction(
        "and",
        items.map((item, index) => this.comparison(index === 0 ? ">=" : "<=", left, item)),
      );
    if (operator === "IN" && items.length > 0)
      return junction(
        "or",
        items.map((item) => this.comparison("=", left, item)),
      );
    return this.comparison({ IS: "<=>", "<>": "!=" }[operator] ?? operator, left, right);
  }

  private comparison(op: string, leftNode: Node, rightNode: Node): CoreFilter {
    const left = this.operand(leftNode);
    const right = this.operand(rightNode);
    const mirrored = MIRRORED[op];
    if (mirrored === undefined) throw this.error(rightNode, "cannot be read");
    if (!("column" in left)) {
      if ("column" in right) return this.comparison(mirrored, rightNode, leftNode);
      const constant = integerComparison(op, left, right);
      if (!constant) throw this.error(leftNode, "has a comparison without a column");
      return constant;
    }
    if ("column" in right) return { op, column: left.column, otherColumn: right.column };
    if ("values" in right) return { op: "in", column: left.column, values: right.values };
    return op === "<=>" && right.value === null ? { op: "isNull", ...left } : { op, ...left, ...right };
  }

  private like(left: Node, right: Node): CoreFilter {
    const subject = this.operand(left);
    if (!("column" in subject)) throw this.error(left, "has a LIKE without a column");
    const pattern = this.text(right);
    return {
      op: "like",
      ...subject,
      value: right.escape ? withBackslashEscapes(pattern, this.text(right.escape.value)) : pattern,
    };
  }

  private text(node: Node): string {
    const operand = this.operand(node);
    if ("value" in operand && typeof operand.value === "string") return operand.value;
    throw this.error(node, "needs text in quotes");
  }

  private token(node: Node): Token | undefined {
    return this.tokens[Number(node.column?.slice(1) ?? node.value)];
  }

  private operand(node: Node): Operand {
    const operand = this.token(node)?.operand;
    if (!operand) throw this.error(node, "has a condition where a column or a value belongs");
    return operand;
  }

  private error(node: Node, problem: string): ShardwiseError {
    let first = node;
    for (let inner: Node | undefined = node; inner; inner = inner.left ?? inner.expr) first = inner;
    return whereError(this.where, this.token(first)?.position ?? 0, problem);
  }
}

function positionOf(offset: number, tokens: Token[], end: number): number {
  let start = 0;
  for (const token of tokens) {
    start += token.text.length + 1;
    if (offset < start - 1) return token.position;
  }
  return end;
}

/** The parser's tree of the tokens of `text`, which it sees after `prefix`. */
export function parseTokens(text: string, tokens: Token[], prefix = ""): unknown {
  if (tokens.length > MAX_TOKENS) {
    throw new ShardwiseError(
      "LIMIT_EXCEEDED",
      "where has more than 10,000 words outside IN lists. Use IN, or the typed filter.",
    );
  }
  const parser = newParser();
  try {
    return parser.astify(prefix + tokens.map((token) => token.text).join(" "), { database: "sqlite" });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    const offset = (error as { location?: { start: { offset: number } } }).location?.start.offset ?? 0;
    throw whereError(text, positionOf(offset - prefix.length, tokens, text.length), "does not parse");
  }
}

/** Turns the text of a WHERE clause into the core's filter tree. */
export function parseWhere(where: string): CoreFilter {
  const tokens = tokenize(where);
  const statement = parseTokens(where, tokens, PREFIX) as { where: Node };
  return new Converter(where, tokens).condition(statement.where, 0);
}
