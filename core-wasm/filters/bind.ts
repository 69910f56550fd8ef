import { FILTER_INVALID, LIMIT_EXCEEDED } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { quoted, withCommas } from "../errors/wording";
import { Json, JsonKind } from "../json/json";
import { Column, findColumn, requireColumn } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { CharCode } from "../values/characters";
import { Filter, FilterKind, OPERATORS, Outcome } from "./filter";
import { literalText } from "./filter-text";
import { fromJson, Literal, Place } from "./literal";
import { Pattern } from "./pattern";
import { Value } from "./value";

export const MAX_FILTER_DEPTH = 200;
export const MAX_FILTER_VALUES = 1000000;

const MATCHES = ["startsWith", "endsWith", "contains", "like"];

function areComparable(left: DataType, right: DataType): bool {
  if (left.id == TypeId.List || right.id == TypeId.List) return false;
  return left.id == right.id || (left.isNumber && right.isNumber) || (left.isCalendar && right.isCalendar);
}

function padded(text: string, length: i32): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) == CharCode.Space) end--;
  let characters = 0;
  for (let i = 0; i < end; i++) characters += (text.charCodeAt(i) & 0xfc00) == 0xdc00 ? 0 : 1;
  return characters > length ? text : text.substring(0, end) + " ".repeat(length - characters);
}

/** For a literal that no value equals, the comparison is settled by which side of it a value is on. */
function comparison(column: i32, outcomes: i32, literal: Literal): Filter {
  const takesLess = (outcomes & Outcome.Less) != 0;
  const takesGreater = (outcomes & Outcome.Greater) != 0;
  if (literal.place == Place.BelowAll) return takesGreater ? Filter.isNotNull(column) : Filter.constant(false);
  if (literal.place == Place.AboveAll) return takesLess ? Filter.isNotNull(column) : Filter.constant(false);
  const filter = Filter.leaf(FilterKind.Compare, column, false);
  filter.values.push(literal.value);
  filter.outcomes = outcomes;
  if (literal.place == Place.JustAbove) filter.outcomes = takesLess ? Outcome.Less | Outcome.Equal : Outcome.Greater;
  return filter;
}

/** Turns a filter's JSON into a tree over given columns, with Spark's meaning. */
export class FilterBinder {
  /** The indexes of the columns that filters named, also in parts that turned out constant. */
  readonly namedColumns: Set<i32> = new Set();
  private valueCount: i32 = 0;

  constructor(
    private readonly columns: Column[],
    private readonly source: string,
    /** Whether the host can evaluate what the core cannot, so that nothing need be an error. */
    private readonly lenient: bool,
  ) {}

  bind(json: Json, negated: bool = false, depth: i32 = 0): Filter {
    const op = json.getText("op");
    if (failed()) return Filter.constant(true);
    if (depth > MAX_FILTER_DEPTH)
      return this.refuse(LIMIT_EXCEEDED, `is nested more than ${MAX_FILTER_DEPTH} deep. Flatten it`);
    if (op == "not") return this.bind(json.get("filter"), !negated, depth + 1);
    if (op == "true" || op == "false") return Filter.constant((op == "true") != negated);
    if (op != "and" && op != "or") return this.leaf(op, json, negated);

    const children = json.get("filters");
    if (children.kind != JsonKind.List) return this.refuse(FILTER_INVALID, `has an "${op}" without a list in filters`);
    const filter = new Filter((op == "and") != negated ? FilterKind.And : FilterKind.Or);
    for (let i = 0; i < children.length; i++) filter.add(this.bind(children.at(i), negated, depth + 1));
    return filter;
  }

  private refuse(code: string, problem: string): Filter {
    if (!this.lenient) fail(code, `the filter ${problem}.`);
    return new Filter(FilterKind.Opaque);
  }

  private mismatch(column: i32, other: string): Filter {
    const subject = `${quoted(this.columns[column].name)}, which is ${this.columns[column].type.toString()}`;
    return this.refuse(FILTER_INVALID, `compares ${subject}, with ${other}. Give a value of that type, or use query`);
  }

  private indexOf(name: string): i32 {
    const column = this.lenient
      ? findColumn(this.columns, name)
      : requireColumn(this.columns, name, "the filter", this.source);
    if (!column) return -1;
    const index = this.columns.indexOf(column);
    this.namedColumns.add(index);
    return index;
  }

  private leaf(op: string, json: Json, negated: bool): Filter {
    const outcomes = op == "!=" ? Outcome.Less | Outcome.Greater : op == "<=>" ? Outcome.Equal : OPERATORS.indexOf(op);
    const isKnown = outcomes > 0 || MATCHES.includes(op) || op == "in" || op == "isNull" || op == "isNotNull";
    if (!isKnown || !json.has("column")) {
      return this.refuse(
        FILTER_INVALID,
        `has a part with op ${quoted(op)}. Give a column and an op of docs/pushdown.md`,
      );
    }
    const column = this.indexOf(json.getText("column"));
    if (column < 0) return new Filter(FilterKind.Opaque);
    if (op == "isNull" || op == "isNotNull") return Filter.leaf(FilterKind.Null, column, (op == "isNull") == negated);
    if (op == "in") return this.among(column, json.get("values"), negated);
    if (json.has("otherColumn") && outcomes > 0)
      return this.betweenColumns(column, outcomes, op == "<=>", json, negated);
    if (!json.keys().includes("value"))
      return this.refuse(FILTER_INVALID, `has a part with op ${quoted(op)} and no value`);
    if (op == "<=>") return this.nullSafeEqual(column, json.get("value"), negated);
    if (!json.has("value")) return Filter.constant(false);
    if (outcomes < 0) return this.match(column, op, json.get("value"), negated);
    return this.compare(column, negated ? Outcome.Any ^ outcomes : outcomes, json.get("value"));
  }

  /** Spark pads text to compare it with a `char(n)`, and has done so itself if it is the host. */
  private literal(json: Json, column: i32): Literal | null {
    const length = this.columns[column].paddedLength;
    const isPadded = length > 0 && !this.lenient && json.kind == JsonKind.Text;
    return fromJson(isPadded ? Json.text(padded(json.scalar, length)) : json, this.columns[column].type);
  }

  private compare(column: i32, outcomes: i32, json: Json): Filter {
    const isUnequal = outcomes == (Outcome.Less | Outcome.Greater);
    if (isUnequal || outcomes == Outcome.Equal) return this.among(column, Json.list().push(json), isUnequal);
    const literal = this.literal(json, column);
    return literal ? comparison(column, outcomes, literal) : this.mismatch(column, literalText(json));
  }

  private among(column: i32, list: Json, negated: bool): Filter {
    if (list.kind != JsonKind.List) return this.refuse(FILTER_INVALID, 'has an "in" without a list in values');
    if (list.length == 0) return Filter.constant(negated);
    this.valueCount += list.length;
    if (this.valueCount > MAX_FILTER_VALUES) {
      return this.refuse(
        LIMIT_EXCEEDED,
        `has more than ${withCommas(MAX_FILTER_VALUES)} values. Join a table of them in a query`,
      );
    }
    const values: Value[] = [];
    let hasNull = false;
    for (let i = 0; i < list.length; i++) {
      if (list.at(i).isNull) {
        hasNull = true;
        continue;
      }
      const literal = this.literal(list.at(i), column);
      if (!literal) return this.mismatch(column, literalText(list.at(i)));
      if (literal.place == Place.At) values.push(literal.value);
    }
    if (negated && !hasNull && values.length == 0) return Filter.isNotNull(column);
    if (values.length == 0 || (negated && hasNull)) return Filter.constant(false);
    const filter = Filter.leaf(FilterKind.In, column, negated);
    filter.values = values.sort((left, right) => left.compare(right));
    return filter;
  }

  private nullSafeEqual(column: i32, json: Json, negated: bool): Filter {
    if (json.isNull) return Filter.leaf(FilterKind.Null, column, negated);
    const equality = this.among(column, Json.list().push(json), negated);
    return negated ? Filter.either(equality, Filter.isNull(column)) : equality;
  }

  private betweenColumns(column: i32, outcomes: i32, isNullSafe: bool, json: Json, negated: bool): Filter {
    const other = this.indexOf(json.getText("otherColumn"));
    if (other < 0) return new Filter(FilterKind.Opaque);
    if (!areComparable(this.columns[column].type, this.columns[other].type)) {
      return this.mismatch(column, `the column ${quoted(this.columns[other].name)}`);
    }
    const filter = Filter.leaf(FilterKind.CompareColumns, column, false);
    filter.otherColumn = other;
    filter.outcomes = negated ? Outcome.Any ^ outcomes : outcomes;
    if (!isNullSafe) return filter;
    const nulls = Filter.both(Filter.isNull(column), Filter.leaf(FilterKind.Null, other, negated));
    const either = Filter.either(filter, nulls);
    return negated ? either.add(Filter.both(Filter.isNotNull(column), Filter.isNull(other))) : either;
  }

  private match(column: i32, op: string, json: Json, negated: bool): Filter {
    const type = this.columns[column].type;
    const literal = type.id == TypeId.Text ? fromJson(json, type) : null;
    if (!literal) return this.mismatch(column, `the pattern ${literalText(json)}`);
    const filter = Filter.leaf(FilterKind.Match, column, negated);
    if (op == "like") filter.pattern = Pattern.parse(literal.value.bytes);
    else filter.pattern = Pattern.around(literal.value.bytes, op != "startsWith", op != "endsWith");
    if (filter.pattern) return filter;
    return this.refuse(FILTER_INVALID, `has the pattern ${literalText(json)}. A \\ may stand only before %, _ or \\`);
  }
}
