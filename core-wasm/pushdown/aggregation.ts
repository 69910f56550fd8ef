import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Relation } from "../planning/relation";
import { Column, findColumn, newColumn } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { MAX_DECIMAL_DIGITS } from "../values/decimal";
import { exactExpression, mayBeNulled, whyNotExact, whyNotSortable, whyNulled } from "./column-rules";

const FUNCTIONS = ["count", "sum", "min", "max", "avg"];
/** Spark's sum of a decimal has this many more digits. */
const SUM_DIGITS = 10;

function callText(call: Json): string {
  const argument = call.has("column") ? call.getText("column") : "*";
  return `${call.getText("function").toUpperCase()}(${call.getFlag("distinct") ? "DISTINCT " : ""}${argument})`;
}

export function aggregationText(json: Json): string {
  const calls: string[] = [];
  const listed = json.get("calls");
  for (let i = 0; i < listed.length; i++) calls.push(callText(listed.at(i)));
  const groups = json.getTexts("groupBy");
  return (calls.join(", ") + (groups.length > 0 ? ` GROUP BY ${groups.join(", ")}` : "")).trim();
}

function resultType(name: string, argument: DataType): DataType {
  if (name == "count" || (name == "sum" && argument.isInteger)) return new DataType(TypeId.Int64);
  if (name == "avg" || (name == "sum" && argument.isFloat)) return new DataType(TypeId.Float64);
  if (name != "sum") return argument;
  return DataType.decimal(min(argument.precision + SUM_DIGITS, MAX_DECIMAL_DIGITS), argument.scale);
}

/** The request's grouping and aggregates as SQL for one relation, or the reason that there is none. */
export class Aggregation {
  /** The grouping columns, then one column for each call. */
  readonly output: Column[] = [];
  readonly groups: Column[] = [];
  readonly groupBy: string[] = [];
  /** The relation's columns that it uses. */
  readonly inputs: Column[] = [];
  whyLocal: string = "";
  /** Why results from several partitions could not be combined, or "". */
  whyIndivisible: string = "";
  hasAverage: bool = false;
  /** The database would round it at other places than Spark does. */
  hasDecimalAverage: bool = false;

  constructor(
    json: Json,
    /** Whether Spark's ANSI mode is off, so that a sum that overflows is no error there. */
    private readonly ignoresOverflow: bool,
    private readonly relation: Relation,
    private readonly settings: Settings,
  ) {
    const names = json.getTexts("groupBy");
    const calls = json.get("calls");
    for (let i = 0; i < names.length && this.whyLocal == ""; i++) this.addGroup(names[i]);
    for (let i = 0; i < calls.length && this.whyLocal == ""; i++) this.addCall(calls.at(i));
  }

  private column(name: string): Column | null {
    const column = findColumn(this.relation.columns, name);
    if (column) this.inputs.push(column);
    else this.whyLocal = `${quoted(name)} is an expression that only Spark can evaluate`;
    return column;
  }

  private addGroup(name: string): void {
    const column = this.column(name);
    if (!column) return;
    const byEquality = column.groupsByEquality && column.equalityTemplate != "";
    if (!byEquality) this.whyLocal = whyNotSortable(column, this.settings);
    // Spark gives both zeros as 0.0, and a database gives whichever came first.
    if (column.type.isFloat) this.whyLocal = `${quoted(name)} is floating-point, and has two zeros`;
    const expression = byEquality ? column.apply(column.equalityTemplate) : exactExpression(column, this.settings);
    this.groups.push(column);
    this.groupBy.push(expression);
    this.addOutput(column.name, expression, column.type).sparkType = column.sparkType;
  }

  private addOutput(name: string, sql: string, type: DataType): Column {
    const output = newColumn(type, "");
    output.name = name;
    output.reference = sql;
    output.databaseType = "computed";
    this.settings.dialect.fetchComputed(output, this.relation, this.settings.host);
    this.output.push(output);
    return output;
  }

  private addCall(call: Json): void {
    const name = call.getText("function");
    if (name == "count" && !call.has("column")) {
      this.addOutput(callText(call), "count(*)", new DataType(TypeId.Int64));
      return;
    }
    if (!FUNCTIONS.includes(name)) this.whyLocal = `only Spark can evaluate ${quoted(name)}`;
    const column = this.whyLocal == "" ? this.column(call.getText("column")) : null;
    if (!column) return;
    const isDistinct = call.getFlag("distinct") && name != "min" && name != "max";
    const argument = this.argument(name, isDistinct, column);
    const sql = this.settings.dialect.aggregate(name, isDistinct ? "DISTINCT " : "", argument, column);
    if (this.whyLocal == "" && sql == "") this.whyLocal = `the database has no exact ${callText(call)}`;

    const output = this.addOutput(callText(call), sql, resultType(name, column.type));
    if (name == "min" || name == "max") output.sparkType = column.sparkType;
    if (name == "sum" && column.type.id == TypeId.Decimal) output.partialDigits = column.type.precision;
    if (isDistinct) this.whyIndivisible = `${callText(call)} needs all rows together`;
    if (name != "avg") return;
    this.hasAverage = true;
    if (column.type.id == TypeId.Decimal) this.hasDecimalAverage = true;
    if (column.type.id == TypeId.Int64) this.whyIndivisible = `the sums for ${callText(call)} could overflow in Spark`;
  }

  private argument(name: string, isDistinct: bool, column: Column): string {
    const settings = this.settings;
    if (name == "count" && !isDistinct) {
      if (mayBeNulled(column, settings)) this.whyLocal = whyNulled(column);
      if (column.nullTemplate == "") this.whyLocal = whyNotExact(column, settings);
      return column.apply(column.nullTemplate);
    }
    this.whyLocal = whyNotSortable(column, settings);
    if ((name == "sum" || name == "avg") && !column.type.isNumber) this.whyLocal = whyNotExact(column, settings);
    const mayOverflow = column.type.id == TypeId.Int64 || column.type.precision + SUM_DIGITS > MAX_DECIMAL_DIGITS;
    if (name == "sum" && mayOverflow && this.ignoresOverflow) {
      this.whyLocal = "with ANSI mode off, Spark lets a sum overflow where the database fails";
    }
    return exactExpression(column, settings);
  }
}
