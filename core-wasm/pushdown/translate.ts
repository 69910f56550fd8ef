import { Dialect } from "../dialects/dialect";
import { quoted } from "../errors/wording";
import { Filter, FilterKind, OPERATORS, Outcome } from "../filters/filter";
import { Value } from "../filters/value";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { Relation } from "../planning/relation";
import { mayMergeRows } from "../planning/views";
import { Column } from "../types/column";
import { isAscii } from "../values/bytes";
import {
  equalityExpression,
  exactExpression,
  hasLooseEquality,
  mayBeNulled,
  slackOf,
  whyNotExact,
  whyNulled,
} from "./column-rules";

/** Deeper filters overflow some databases' parsers. */
const DEEPEST_SENT = 40;
/** A longer chain is bracketed in groups, as SQLite counts each link as a level. */
const LONGEST_CHAIN = 16;

/** A condition that holds for at least the rows that pass a filter. */
export class Sent {
  constructor(
    /** "" if the database can rule out nothing. */
    readonly sql: string,
    /** Whether it holds for no other rows. */
    readonly exact: bool,
    /** Why it is not exact. */
    readonly reason: string = "",
  ) {}
}

function chain(parts: string[], separator: string): string {
  if (parts.length == 1) return parts[0];
  if (parts.length <= LONGEST_CHAIN) return `(${parts.join(separator)})`;
  const groups: string[] = [];
  for (let i = 0; i < parts.length; i += LONGEST_CHAIN)
    groups.push(chain(parts.slice(i, i + LONGEST_CHAIN), separator));
  return chain(groups, separator);
}

function allSent(parts: string[]): string {
  const sent = parts.filter((part) => part != "");
  return sent.length == 0 ? "" : chain(sent, " AND ");
}

function membership(expression: string, literals: string[], negated: bool): string {
  if (literals.length == 1) return `${expression} ${negated ? "<>" : "="} ${literals[0]}`;
  return `${expression} ${negated ? "NOT IN" : "IN"} (${literals.join(", ")})`;
}

export class Translator {
  private readonly columns: Column[];
  private readonly settings: Settings;
  private readonly dialect: Dialect;
  private hasAskedAboutMerging: bool = false;
  private mergesRows: bool = false;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly relation: Relation,
  ) {
    this.columns = relation.columns;
    this.settings = inquiry.settings;
    this.dialect = inquiry.settings.dialect;
  }

  translate(filter: Filter, depth: i32 = 0): Sent {
    if (depth > DEEPEST_SENT) return new Sent("", false, "it is nested too deeply for the database");
    if (filter.kind == FilterKind.Opaque)
      return new Sent("", false, "it has an expression that only Spark can evaluate");
    if (filter.kind == FilterKind.And || filter.kind == FilterKind.Or) return this.junction(filter, depth);

    const column = this.columns[filter.column];
    const other = filter.otherColumn >= 0 ? this.columns[filter.otherColumn] : column;
    if (filter.kind != FilterKind.Null && (this.wouldTearGroups(column) || this.wouldTearGroups(other))) {
      const name = quoted((this.wouldTearGroups(column) ? column : other).name);
      const reason = `the source may group values of ${name} that only the database calls equal`;
      return new Sent(this.indexCondition(filter, column), false, reason);
    }
    const exact = this.exactCondition(filter, column);
    // The database would find too few NULLs. For any other leaf, it finds too many rows at worst.
    if (filter.kind == FilterKind.Null && !filter.negated && mayBeNulled(column, this.settings)) {
      return new Sent("", false, whyNulled(column));
    }
    const sql = allSent([this.indexCondition(filter, column), exact]);
    if (exact == "") {
      const isMatch = filter.kind == FilterKind.Match && !filter.negated && !column.converted;
      const wider = isMatch ? this.dialect.widerPatternTest(column, filter.pattern!) : sql;
      return new Sent(wider, false, this.whyNotSent(filter, column, other));
    }
    if (mayBeNulled(column, this.settings)) return new Sent(sql, false, whyNulled(column));
    return mayBeNulled(other, this.settings) ? new Sent(sql, false, whyNulled(other)) : new Sent(sql, true);
  }

  /**
   * Databases move a condition below a GROUP BY, a DISTINCT or a window. There, one that tells "a"
   * from "A" would keep a part of their group. The column's own equality keeps all of it or none.
   */
  private wouldTearGroups(column: Column): bool {
    if (!hasLooseEquality(column, this.settings)) return false;
    if (!this.hasAskedAboutMerging) this.mergesRows = mayMergeRows(this.inquiry, this.relation);
    this.hasAskedAboutMerging = true;
    return this.mergesRows;
  }

  private whyNotSent(filter: Filter, column: Column, other: Column): string {
    if (exactExpression(column, this.settings) == "") return whyNotExact(column, this.settings);
    if (exactExpression(other, this.settings) == "") return whyNotExact(other, this.settings);
    if (filter.kind == FilterKind.CompareColumns) return "the database may convert between the two types differently";
    return filter.kind == FilterKind.Match
      ? "the database has no exact form of the pattern"
      : "the database cannot take its values";
  }

  /** An AND may drop a part and still hold for its rows. An OR may not. */
  private junction(filter: Filter, depth: i32): Sent {
    const isAnd = filter.kind == FilterKind.And;
    if (filter.children.length == 0) return new Sent(isAnd ? "1 = 1" : "1 = 0", true);
    const parts: string[] = [];
    let reason = "";
    for (let i = 0; i < filter.children.length; i++) {
      const sent = this.translate(filter.children[i], depth + 1);
      if (sent.sql == "" && !isAnd) return sent;
      if (reason == "") reason = sent.reason;
      parts.push(sent.sql);
    }
    return new Sent(isAnd ? allSent(parts) : chain(parts, " OR "), reason == "", reason);
  }

  private exactCondition(filter: Filter, column: Column): string {
    if (filter.kind == FilterKind.Null) {
      return column.nullTemplate == "" ? "" : this.dialect.nullTest(column.apply(column.nullTemplate), filter.negated);
    }
    if (filter.kind == FilterKind.In) {
      const expression = equalityExpression(column, this.settings);
      const literals = expression != "" ? this.literals(filter.values, column) : null;
      return literals ? membership(expression, literals, filter.negated) : "";
    }
    const expression = exactExpression(column, this.settings);
    if (expression == "") return "";
    if (filter.kind == FilterKind.Compare)
      return this.comparison(expression, filter.outcomes, filter.values[0], column);
    if (filter.kind == FilterKind.CompareColumns) return this.betweenColumns(expression, filter, column);
    const match = this.dialect.patternTest(expression, filter.pattern!);
    return filter.negated && match != "" ? `NOT (${match})` : match;
  }

  private betweenColumns(expression: string, filter: Filter, column: Column): string {
    const other = this.columns[filter.otherColumn];
    const otherExpression = exactExpression(other, this.settings);
    const isAlike = column.type.isNumber ? column.type.isFloat == other.type.isFloat : column.type.id == other.type.id;
    return isAlike && otherExpression != "" ? `${expression} ${OPERATORS[filter.outcomes]} ${otherExpression}` : "";
  }

  private comparison(expression: string, outcomes: i32, value: Value, column: Column): string {
    const literal = this.dialect.literal(value, column);
    return literal == "" ? "" : `${expression} ${OPERATORS[outcomes]} ${literal}`;
  }

  private literals(values: Value[], column: Column): string[] | null {
    if (values.length > this.dialect.longestList) return null;
    const literals: string[] = [];
    for (let i = 0; i < values.length; i++) {
      const fitsColumn = column.equalityTemplate == "" || this.fitsCharacterSet(values[i], column);
      literals.push(fitsColumn ? this.dialect.literal(values[i], column) : "");
      if (literals[i] == "") return null;
    }
    return literals;
  }

  private fitsCharacterSet(value: Value, column: Column): bool {
    return !column.asciiLiteralsOnly || isAscii(value.start, value.bytes.byteLength);
  }

  /** A wider condition on the bare column, which an index can serve. */
  private indexCondition(filter: Filter, column: Column): string {
    const isAmong = filter.kind == FilterKind.In && !filter.negated;
    if (isAmong && column.ownEqualityIsWider) return this.ownEquality(filter.values, column);
    const slack = slackOf(column, this.settings);
    if (slack == 0 || !(isAmong || filter.kind == FilterKind.Compare)) return "";
    const lower = this.dialect.bracket(filter.values[0].plus(-slack), column);
    const upper = this.dialect.bracket(filter.values[filter.values.length - 1].plus(slack), column);
    return allSent([
      lower != "" && (filter.outcomes & Outcome.Less) == 0 ? `${column.reference} >= ${lower}` : "",
      upper != "" && (filter.outcomes & Outcome.Greater) == 0 ? `${column.reference} <= ${upper}` : "",
    ]);
  }

  private ownEquality(values: Value[], column: Column): string {
    if (values.length > this.dialect.longestList) return "";
    const literals: string[] = [];
    for (let i = 0; i < values.length; i++) {
      if (!this.fitsCharacterSet(values[i], column) || !this.dialect.addOwnLiterals(values[i], column, literals))
        return "";
    }
    return literals.length == 0 ? "1 = 0" : membership(column.reference, literals, false);
  }
}
