import type { PlanField } from "../../src/plan-types.js";
import type { Filter, Literal } from "../editing/filter-tree.js";
import { quoted } from "./job.js";

const SPARK_METHODS: Record<string, string> = { "<=>": "eqNullSafe", isNull: "isNull", like: "like", in: "isin" };
const SHARDWISE_METHODS: Record<string, string> = {
  "<=>": "eq_null_safe",
  isNull: "is_null",
  like: "like",
  in: "isin",
};
const LARGEST_LONG = 2n ** 63n - 1n;

/** PySpark would take a dot in a name for a field of a struct. */
export function sparkName(name: string): string {
  return quoted(/^\w+$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``);
}

/** A day, then perhaps a time of day, then perhaps a zone. */
const TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:[\d.]+)?)?\s*(.*)$/;

/** Writes what `parseWhere` gives as an expression of columns, which PySpark and Shardwise spell almost alike. */
export class PythonFilter {
  /** The lines that the expression needs before it. */
  readonly imports = new Set<string>();

  constructor(
    private readonly isSpark: boolean,
    private readonly schema: PlanField[],
  ) {}

  expression(filter: Filter): string {
    if (filter.op === "true" || filter.op === "false") return this.constant(filter.op === "true");
    if (filter.filter) return `~${this.operand(filter.filter)}`;
    return (
      filter.filters?.map((part) => this.operand(part)).join(filter.op === "and" ? " & " : " | ") ?? this.test(filter)
    );
  }

  /** Python's & and | bind more tightly than its comparisons. */
  operand(filter: Filter): string {
    const isCall = filter.op in SPARK_METHODS || filter.op === "not";
    return isCall ? this.expression(filter) : `(${this.expression(filter)})`;
  }

  column(name: string): string {
    this.imports.add(`from ${this.isSpark ? "pyspark.sql.functions" : "shardwise"} import col`);
    return `col(${this.isSpark ? sparkName(name) : quoted(name)})`;
  }

  /** Shardwise's builder has no constant. */
  private constant(holds: boolean): string {
    const isNull = this.test({ op: "isNull", column: this.schema[0]?.name });
    return `${isNull} ${holds ? "|" : "&"} ~${isNull}`;
  }

  private test({ op, column = "", otherColumn, value, values }: Filter): string {
    const method = (this.isSpark ? SPARK_METHODS : SHARDWISE_METHODS)[op];
    const subject = this.column(column);
    if (op === "isNull") return `${subject}.${method}()`;
    if (values) return `${subject}.${method}([${values.map((one) => this.literal(one, column)).join(", ")}])`;
    const other = otherColumn === undefined ? this.literal(value, column) : this.column(otherColumn);
    return method ? `${subject}.${method}(${other})` : `${subject} ${op === "=" ? "==" : op} ${other}`;
  }

  private literal(value: Literal = null, column: string): string {
    if (value === null) return "None";
    if (typeof value === "boolean") return value ? "True" : "False";
    if (typeof value === "string") return this.sparkTime(value, column) ?? quoted(value);
    if (typeof value === "number") return this.number(String(value));
    if (value.number !== undefined) return this.number(value.number);
    if (value.bytes !== undefined) return `bytes.fromhex(${quoted(value.bytes)})`;
    const text = value.timestamp ?? "";
    return this.sparkTime(text, column) ?? this.fromIso("datetime", text);
  }

  /**
   * Spark would take a time with no zone in the session's zone. So each is written as its column is read: an instant
   * in UTC, a zoneless timestamp in the machine's zone or as `timestamp_ntz`, and a date as a date.
   */
  private sparkTime(text: string, column: string): string | undefined {
    const field = this.schema.find(({ name }) => name.toLowerCase() === column.toLowerCase());
    const [, day, minute = "00:00", second = ":00", zone = ""] = TIME.exec(text.trim()) ?? [];
    if (!this.isSpark || !field || day === undefined) return undefined;
    const time = `${day} ${minute}${second}`;
    if (field.type === "timestamptz") return quoted(`${time}${zone || "+00:00"}`);
    if (zone !== "") return undefined;
    if (field.type === "date") return time.endsWith(" 00:00:00") ? this.fromIso("date", day) : undefined;
    if (field.type !== "timestamp") return undefined;
    return field.sparkType === "timestamp_ntz" ? quoted(time) : this.fromIso("datetime", time);
  }

  private fromIso(kind: "date" | "datetime", text: string): string {
    this.imports.add(`from datetime import ${kind}`);
    return `${kind}.fromisoformat(${quoted(text)})`;
  }

  private number(text: string): string {
    if (/e/i.test(text)) return `float(${quoted(text)})`;
    const integer = /^[-+]?\d+$/.test(text) ? BigInt(text) : undefined;
    if (integer !== undefined && integer <= LARGEST_LONG && integer >= -LARGEST_LONG) return String(integer);
    this.imports.add("from decimal import Decimal");
    return `Decimal(${quoted(text)})`;
  }
}
