import { lowerCase, wordSet } from "../values/characters";
import { ScannedSql, Token, TokenKind } from "./scanner";
import { TableName } from "./table-name";

/** Words that stand before a bracket without calling a function. */
const NOT_FUNCTIONS = wordSet(`all and any array as between by case cube distinct else except exists filter from
  group having in intersect is join lateral like ilike materialized not on or rollup row select sets some then
  union using values varying when where with zone`);

/** Functions whose result depends on their arguments alone, in every database that has them. */
const ROW_FUNCTIONS = wordSet(`abs btrim cast ceil ceiling char_length character_length coalesce concat concat_ws
  convert date date_add date_format date_part date_sub date_trunc datediff datetime day exp extract floor greatest
  hex hour if ifnull iif instr julianday least left length ln log lower lpad ltrim md5 minute mod month nullif
  octet_length position power printf repeat replace reverse right round rpad rtrim sign split_part sqrt strftime
  substr substring time to_char to_date trim trunc typeof upper year %exact %sqlupper`);

/** Functions of several rows whose result does not depend on the order of those rows. */
const SET_FUNCTIONS = wordSet("avg bool_and bool_or count generate_series max min sum unnest");

/** With these, which rows come out, or with which values, can differ between two runs. */
const UNSTEADY_WORDS = wordSet(`limit offset fetch top rownum tablesample over current_date current_time
  current_timestamp localtime localtimestamp sysdate utc_date utc_time utc_timestamp %vid`);

/** With these, rows that the database calls equal are taken together. */
const MERGING_WORDS = wordSet("distinct distinctrow except group intersect minus over union");

const CLOCK_LITERALS = wordSet("now today tomorrow yesterday");

/** Clauses that a plain single-table SELECT does not have. */
const CLAUSE_WORDS = wordSet(`distinct distinctrow except fetch for group having intersect into join limit offset
  order qualify select table top union values window with`);

export function looksLikeQuery(sql: ScannedSql): bool {
  const first = sql.at(0);
  return sql.length > 1 && (first.is("select") || first.is("with") || first.is("values"));
}

/** Takes the query out of `(SELECT ...) alias`. Gives "" for any other text. */
export function bracketedQuery(sql: ScannedSql): string {
  if (!sql.at(0).is("(") || !(sql.at(1).is("select") || sql.at(1).is("with"))) return "";
  const close = sql.closingBracket(0);
  const alias = sql.at(close + 1).is("as") ? close + 2 : close + 1;
  const endsAtAlias = alias == sql.length || (alias == sql.length - 1 && sql.at(alias).isName);
  return endsAtAlias ? sql.between(1, close - 1) : "";
}

/** Such as IRIS's `$HOROLOG`. */
function isSpecialVariable(token: Token): bool {
  return token.kind == TokenKind.Word && token.text.startsWith("$");
}

function isCall(sql: ScannedSql, index: i32): bool {
  const token = sql.at(index);
  if (!token.isName || !sql.at(index + 1).is("(")) return false;
  if (token.kind == TokenKind.Word && NOT_FUNCTIONS.has(token.text)) return false;
  const previous = sql.at(index - 1);
  const isTypeOrAlias = previous.is("as") || previous.is(":");
  const namesCommonTable = previous.is("with") || previous.is("recursive");
  return !isTypeOrAlias && !namesCommonTable;
}

/** `SELECT list FROM table [alias] [WHERE condition]`: each row of the table decides its own fate. */
export class PlainSelect {
  constructor(
    readonly table: TableName,
    private readonly head: string,
    private readonly condition: string,
  ) {}

  /** The same query over the rows of the table that also meet `restriction`. */
  restrictedTo(restriction: string): string {
    const own = this.condition == "" ? "" : `(${this.condition}) AND `;
    return `${this.head} WHERE ${own}(${restriction})`;
  }
}

/** What can be told about a query from its tokens. In doubt it says "cannot be split". */
export class QueryShape {
  /** What may make two runs of the query differ on the same data, or "". */
  unsteadyPart: string = "";
  /** Functions that it calls and that only the database can vouch for. */
  readonly unknownFunctions: string[] = [];
  usesSetFunctions: bool = false;

  constructor(readonly sql: ScannedSql) {}

  static of(sql: ScannedSql): QueryShape {
    const shape = new QueryShape(sql);
    for (let i = 0; i < sql.length && shape.unsteadyPart == ""; i++) shape.inspect(i);
    return shape;
  }

  /** Whether the query promises an order, which only one piece can keep. */
  get isOrdered(): bool {
    return this.sql.find("order") >= 0;
  }

  /** A function that stands for a table may hide a GROUP BY. */
  get mayMergeRows(): bool {
    let isPastFrom = false;
    for (let i = 0; i < this.sql.length; i++) {
      const token = this.sql.at(i);
      if (token.kind == TokenKind.Word && MERGING_WORDS.has(token.text)) return true;
      if (token.is("/*!") || (isPastFrom && isCall(this.sql, i) && !ROW_FUNCTIONS.has(token.text))) return true;
      if (token.is("from")) isPastFrom = true;
    }
    return false;
  }

  /** Every name in the query. Any of them may be a view. */
  names(): string[] {
    const names = new Set<string>();
    for (let i = 0; i < this.sql.length; i++) {
      if (this.sql.at(i).isName) names.add(lowerCase(this.sql.at(i).text));
    }
    return names.values();
  }

  plainSelect(): PlainSelect | null {
    const sql = this.sql;
    if (!sql.at(0).is("select") || this.usesSetFunctions) return null;
    for (let i = 1; i < sql.length; i++) {
      if (sql.at(i).kind == TokenKind.Word && CLAUSE_WORDS.has(sql.at(i).text)) return null;
    }
    const from = sql.find("from");
    const table = from > 0 ? TableName.read(sql, from + 1) : null;
    if (!table || table.foldedParts[0] == "only") return null;
    const where = sql.find("where", from);
    const headEnd = where < 0 ? sql.length : where;
    const alias = sql.at(table.end).is("as") ? table.end + 1 : table.end;
    if (alias != headEnd && !(alias + 1 == headEnd && sql.at(alias).isName)) return null;
    return new PlainSelect(table, sql.between(0, headEnd - 1), sql.between(headEnd + 1, sql.length - 1));
  }

  /** A plain SELECT with another table in the place of its own, whose name it keeps as an alias. */
  movedTo(reference: string): string {
    const sql = this.sql;
    const table = this.plainSelect()!.table;
    const hasAlias = table.end < sql.length && !sql.at(table.end).is("where");
    const alias = hasAlias ? "" : ` AS ${table.writtenParts[table.writtenParts.length - 1]}`;
    return `${sql.between(0, sql.find("from"))} ${reference}${alias} ${sql.between(table.end, sql.length - 1)}`.trimEnd();
  }

  private inspect(index: i32): void {
    const sql = this.sql;
    const token = sql.at(index);
    const written = sql.between(index, index);
    if (token.kind == TokenKind.Word && UNSTEADY_WORDS.has(token.text)) {
      this.unsteadyPart = written;
    } else if (token.kind == TokenKind.Text && token.text.length < 12 && CLOCK_LITERALS.has(lowerCase(token.text))) {
      this.unsteadyPart = written;
    } else if (token.is("u") && sql.at(index + 1).is("&") && token.end == sql.at(index + 1).start) {
      this.unsteadyPart = "U& escapes, behind which any word may stand";
    } else if (token.is("distinct") && sql.at(index + 1).is("on")) {
      this.unsteadyPart = "DISTINCT ON";
    } else if (token.is("for") && (sql.at(index + 1).is("update") || sql.at(index + 1).is("share"))) {
      this.unsteadyPart = "row locks";
    } else if (token.is("/*!") || (token.is("@") && sql.at(index + 1).isName) || isSpecialVariable(token)) {
      this.unsteadyPart = "a variable or an executable comment";
    } else if (sql.at(index - 1).is("fn") && sql.at(index + 1).is("}")) {
      this.unsteadyPart = `{fn ${written}}`;
    } else if (isCall(sql, index)) {
      this.inspectCall(index);
    } else if (sql.at(index - 1).is(".") && token.kind == TokenKind.Word && SET_FUNCTIONS.has(token.text)) {
      // PostgreSQL reads `t.count` as `count(t)` if there is no such column.
      this.usesSetFunctions = true;
    }
  }

  private inspectCall(index: i32): void {
    const name = this.sql.at(index).text;
    const isQualified = this.sql.at(index - 1).is(".");
    // Without arguments, date() and its like read the clock.
    if (this.sql.at(index + 2).is(")") && name != "count") this.unsteadyPart = `${name}()`;
    else if (SET_FUNCTIONS.has(name)) this.usesSetFunctions = true;
    else if (isQualified || !ROW_FUNCTIONS.has(name)) this.unknownFunctions.push(name);
  }
}
