import { Layout } from "../encoding/layout";
import { OPTION_INVALID, OPTION_MISSING, REQUEST_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { quoted, shortened } from "../errors/wording";
import { Json } from "../json/json";
import { Options } from "../options/options";
import { Marking } from "../rejects/marking";
import { looksLikeQuery } from "../sql/query-shape";
import { ScannedSql, Syntax, TokenKind } from "../sql/scanner";
import { TableName } from "../sql/table-name";
import { CustomType, parseColumnTypes } from "../types/custom-schema";
import { lowerCase } from "../values/characters";
import { isJobId, WorkingName } from "./working-tables";

const NEW_TABLE_OPTIONS = ["createTableOptions", "createTableColumnTypes", "tableComment"];
const UPDATE_OPTION = "table.update_on_existing_pk";

const LONGEST_TABLE_NAME = 150;

/** A column of the data. */
export class DataField {
  readonly name: string;
  readonly typeText: string;
  readonly nullable: bool;
  /** Null if its type cannot be written. */
  readonly layout: Layout | null;

  constructor(
    json: Json,
    readonly index: i32,
  ) {
    this.name = json.getText("name");
    this.typeText = json.getText("type");
    this.nullable = json.getFlag("nullable") || json.getText("type") == "null";
    this.layout = Layout.parse(json.getText("type"));
  }

  toJson(name: string): Json {
    return Json.object().setText("name", name).setText("type", this.typeText).setFlag("nullable", this.nullable);
  }
}

function tableText(options: Options): string {
  if (options.has("query")) fail(OPTION_INVALID, "a query cannot be written to. Name a table with table or dbtable.");
  if (options.has("table") && options.has("dbtable")) {
    fail(OPTION_INVALID, "dbtable and table are given together. Give one of them.");
  }
  const text = (options.text("table") + options.text("dbtable")).trim();
  const names = options.speaksKinetica ? "table.name" : "table or dbtable";
  if (text == "") fail(OPTION_MISSING, `there is nothing to write to. Name a table with ${names}.`);
  return text;
}

/** The names to look for, most likely first. A new table gets the first. */
function tableNames(text: string, syntax: Syntax, options: Options): TableName[] {
  const sql = ScannedSql.scan(text, syntax);
  const name = sql.problem == "" ? TableName.read(sql, 0) : null;
  const isName = name !== null && name.end == sql.length;
  const isMisplaced = text.includes("://") || (!isName && (looksLikeQuery(sql) || sql.at(0).is("(")));
  if (isMisplaced || text.includes("\0"))
    fail(OPTION_INVALID, "the table to write to is not a name. Give a table's name.");
  if (String.UTF8.byteLength(text) > LONGEST_TABLE_NAME) {
    fail(OPTION_INVALID, `the table's name has more than ${LONGEST_TABLE_NAME} bytes. Give a shorter one.`);
  }
  if (WorkingName.parse(isName ? name!.table : text)) {
    fail(OPTION_INVALID, "the table's name is that of a working table, which recover would drop. Give another.");
  }
  return isName ? [name!, TableName.verbatim(text)] : TableName.readings(text, options.speaksKinetica);
}

/** Names separated by commas. One that has a comma is in double quotes or backticks. */
export function nameList(text: string): string[] {
  if (!text.includes('"') && !text.includes("`")) return text.split(",").map<string>((name) => name.trim());
  const syntax = new Syntax();
  syntax.backtickNames = true;
  const sql = ScannedSql.scan(text, syntax);
  const names: string[] = [];
  for (let first = 0; first < sql.length;) {
    const end = sql.find(",", first) < 0 ? sql.length : sql.find(",", first);
    const isQuoted = end == first + 1 && sql.at(first).kind == TokenKind.QuotedName;
    names.push(isQuoted ? sql.at(first).text : sql.between(first, end - 1));
    first = end + 1;
  }
  return sql.problem == "" ? names : [text];
}

/** What the user asked to have written, before the database has been asked about it. */
export class Order {
  label: string = "";
  names: TableName[] = [];
  mode: string = "";
  readonly fields: DataField[] = [];
  /** Whether it is SQL's INSERT, which never creates or replaces its table. */
  isInsert: bool = false;
  byPosition: bool = false;
  isUpsert: bool = false;
  /** Whether an update replaces the whole row, and a table with no primary key is appended to. */
  replacesRows: bool = false;
  /** The columns that `upsert` names. None for the primary key. */
  keyNames: string[] = [];
  columnTypes: CustomType[] = [];
  jobId: string = "";
  /** Whether it is for one of the tables of a write to several databases. */
  isSpread: bool = false;
  /** Null unless the rows are from files. */
  marking: Marking | null = null;

  constructor(readonly options: Options) {}

  static parse(json: Json, options: Options, syntax: Syntax): Order | null {
    const order = new Order(options);
    const text = tableText(order.options);
    order.label = shortened(text);
    order.names = tableNames(text, syntax, options);
    order.isInsert = json.has("insert");
    order.byPosition = order.isInsert ? json.getText("insert") == "position" : order.matchesByPosition;
    order.columnTypes = parseColumnTypes(order.options.text("createTableColumnTypes"), "createTableColumnTypes");
    order.jobId = json.getText("job");
    order.readMode(json.getText("mode"));
    order.readUpsert();
    const fields = json.get("schema");
    for (let i = 0; i < fields.length; i++) order.fields.push(new DataField(fields.at(i), i));
    if (json.has("marks")) order.marking = new Marking(json.get("marks"), fields.length);
    order.checkTableOptions(syntax);
    if (!isJobId(order.jobId)) fail(REQUEST_INVALID, "write.job must be 12 random hexadecimal digits.");
    if (failed()) return null;
    return order;
  }

  /** Whether `shard` asks for a sharded table. */
  get asksForShards(): bool {
    return this.options.has("shard") && lowerCase(this.options.text("shard").trim()) != "false";
  }

  /** The columns that `shard` names. None for a system key. */
  get shardKeyNames(): string[] {
    const text = this.options.text("shard").trim();
    return this.asksForShards && lowerCase(text) != "true" ? nameList(text) : [];
  }

  /** The same order for the table of one shard, whose columns have the names of these fields. */
  forShard(name: TableName, fields: DataField[], options: Options): Order {
    const order = new Order(options);
    order.label = this.label;
    order.names = [name];
    order.mode = this.mode;
    for (let i = 0; i < fields.length; i++) order.fields.push(fields[i]);
    order.isInsert = this.isInsert;
    order.isUpsert = this.isUpsert;
    order.replacesRows = this.replacesRows;
    order.keyNames = this.keyNames;
    order.columnTypes = this.columnTypes;
    order.jobId = this.jobId;
    order.isSpread = true;
    order.marking = this.marking;
    return order;
  }

  get describesNewTable(): bool {
    for (let i = 0; i < NEW_TABLE_OPTIONS.length; i++) {
      if (this.options.has(NEW_TABLE_OPTIONS[i])) return true;
    }
    return this.options.flag("rightSize") || this.options.flag("publicrowid") || this.asksForShards;
  }

  private get matchesByPosition(): bool {
    return !this.options.flag("mapColumnsByName");
  }

  /** `given` is the mode of Spark's writer, which is `error` also when the user chose none. */
  private readMode(given: string): void {
    const option = this.options.text("mode") == "errorifexists" ? "error" : this.options.text("mode");
    const isGiven = given != "" && given != "error";
    if (isGiven && this.options.has("mode") && option != given && !this.isInsert) {
      fail(OPTION_INVALID, `the writer's mode is ${given}, and the option mode is ${option}. Give one of them.`);
    }
    const options = this.options;
    const appends = options.speaksKinetica || options.flag("table.truncate") || options.flag(UPDATE_OPTION);
    this.mode = isGiven ? given : appends && !options.has("mode") ? "append" : option;
    if (this.mode == "append" && options.flag("table.truncate") && !this.isInsert) this.mode = "overwrite";
  }

  private readUpsert(): void {
    this.replacesRows = this.options.flag(UPDATE_OPTION) && this.mode == "append";
    this.isUpsert = this.replacesRows;
    const text = this.options.text("upsert").trim();
    if (text == "" || lowerCase(text) == "false" || (this.isInsert && this.mode != "append")) return;
    this.isUpsert = true;
    if (lowerCase(text) != "true") this.keyNames = nameList(text);
    if (this.mode != "append") fail(OPTION_INVALID, `upsert goes with the mode append, and the mode is ${this.mode}.`);
  }

  private checkTableOptions(syntax: Syntax): void {
    const text = this.options.text("createTableOptions");
    const problem = text.includes("\0") ? "there is a zero character" : ScannedSql.scan(text, syntax).problem;
    if (problem != "")
      fail(OPTION_INVALID, `in createTableOptions ${quoted(text)}, ${problem}. Give what ends a CREATE TABLE.`);
    if (this.options.text("tableComment").includes("\0")) fail(OPTION_INVALID, "tableComment has a zero character.");
  }
}
