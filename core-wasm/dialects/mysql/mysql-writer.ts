import { Extent } from "../../encoding/extent";
import { Layout } from "../../encoding/layout";
import { Json } from "../../json/json";
import { Inquiry, Question, rowsQuestion } from "../../planning/inquiry";
import { ScannedSql } from "../../sql/scanner";
import { TableName } from "../../sql/table-name";
import { DataType, TypeId } from "../../types/data-type";
import { lowerCase, replaced } from "../../values/characters";
import { Order } from "../../writing/order";
import { Slot, Wanted } from "../../writing/slot";
import { keysMatch } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { WorkingTables } from "../../writing/working-tables";
import { WritePlan } from "../../writing/write-plan";
import { Dialect } from "../dialect";
import { Writer } from "../writer";
import { timeoutSettings } from "./mysql-connection";
import * as locks from "./mysql-locks";
import { newMysqlSlot, yearShape } from "./mysql-slots";
import {
  columnAttributes,
  enginesBehindSql,
  FOREIGN_KEYS_SQL,
  mysqlTarget,
  targetSql,
  WORKING_TABLES_SQL,
} from "./mysql-target";

const LONGEST_NAME = 64;
/** The job's own connection is idle while its tasks run. This is the longest that every platform takes. */
const IDLE_SECONDS = 2147483;

/** A bad value is an error and not a warning, and a given 0 is not a request for the next number. */
const STRICT = "sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION'";

/** Where a session may choose, a TIMESTAMP gets no default that it does not declare. */
const PLAIN_TIMESTAMPS = "/*M!101000 , explicit_defaults_for_timestamp = 1 */";

/** MariaDB and MySQL, which commit at every CREATE, ALTER, RENAME and TRUNCATE. */
export class MysqlWriter extends Writer {
  private loadsFiles: bool = false;

  constructor(inquiry: Inquiry, dialect: Dialect) {
    super(inquiry, dialect);
    this.namesMissingColumns = true;
    this.commitsAtAlter = true;
    this.hasSavepoints = true;
    this.parsesText = this.isSpark;
    this.keepsOldTable = true;
    this.workingTableOptions = " ENGINE=InnoDB ROW_FORMAT=DYNAMIC DEFAULT CHARSET=utf8mb4";
    // All the VARCHARs of a table share 65,535 bytes.
    this.longestSizedText = 256;
    this.mostParameters = 4000;
  }

  /** MySQL's JDBC driver sends a stream only if it may also send any file that the server names, so it inserts. */
  static open(inquiry: Inquiry): MysqlWriter | null {
    const writer = new MysqlWriter(inquiry, inquiry.settings.dialect);
    const sql = "SELECT @@local_infile AS loads_files";
    const rows = inquiry.ask(writer.endpoint, new Question("localFiles", sql));
    const driver = writer.isSpark ? inquiry.ask(writer.endpoint, new Question("driver", "").ofKind("driver")) : rows;
    if (!rows || !driver) return null;
    writer.loadsFiles = rows.at(0).getFlag("loads_files") && !driver.at(0).getText("className").startsWith("com.mysql");
    return writer;
  }

  isTooLong(name: string): bool {
    return name.length > LONGEST_NAME;
  }

  findTarget(name: TableName, id: string): Target | null {
    const schema = name.schema == "" ? "DATABASE()" : this.dialect.quoteText(name.schema);
    const rows = name.parts.length <= 2 ? this.rows(id, targetSql(schema, this.dialect.quoteText(name.table))) : null;
    return rows && rows.length > 0 ? mysqlTarget(rows, this) : null;
  }

  absentTarget(name: TableName): Target {
    return new Target(this.prefixOf(name.schema), this.quote(name.table), name.table);
  }

  /** The definition is asked for in the mode in which it will be given back. */
  checkTarget(target: Target, order: Order): void {
    if (target.isView) this.checkEnginesBehind(target);
    if (!order.options.flag("evolve") || target.isView) return;
    const question = new Question("definition", `SHOW CREATE TABLE ${target.reference}`);
    question.setup.push(`SET ${STRICT}, sql_quote_show_create = 1`);
    const rows = this.inquiry.ask(this.endpoint, question);
    if (!rows) return;
    target.facts.set("definition", rows.at(0).get("Create Table"));
    // An ODBC driver may have cut it.
    const isWhole = ScannedSql.scan(target.facts.getText("definition"), this.dialect.syntax).problem == "";
    for (let i = 0; i < target.slots.length; i++) target.slots[i].canWiden = isWhole;
  }

  foreignKeysSql(): string {
    return FOREIGN_KEYS_SQL;
  }

  workingTablesQuestion(): Json {
    return rowsQuestion(WORKING_TABLES_SQL);
  }

  tablesSql(schemas: string[]): string {
    const condition = `TABLE_TYPE = 'BASE TABLE' AND TABLE_SCHEMA IN (${this.dialect.quoteTexts(schemas)})`;
    return `SELECT TABLE_SCHEMA AS schema_name, TABLE_NAME AS name FROM information_schema.TABLES WHERE ${condition}`;
  }

  schemaSql(schema: string): string {
    return `SELECT 1 FROM information_schema.SCHEMATA WHERE SCHEMA_NAME = ${this.dialect.quoteText(schema)}`;
  }

  newSlot(wanted: Wanted): Slot | null {
    return newMysqlSlot(wanted);
  }

  adapt(slot: Slot, layout: Layout): Slot | null {
    if (slot.facts.getText("base") != "year" || layout.type.id != TypeId.Date) return slot;
    return new Slot(yearShape(TypeId.Date), slot.declared).inPlaceOf(slot);
  }

  /** It turns a double into its shortest decimal, and so a float into all the digits of that double. */
  readyForFloats(slot: Slot, type: DataType, extent: Extent): bool {
    return type.id == TypeId.Float64 || super.readyForFloats(slot, type, extent);
  }

  session(): string[] {
    const warnings = "sql_notes = 0, max_error_count = 64";
    const waits = `wait_timeout = ${IDLE_SECONDS}, sql_select_limit = DEFAULT, sql_safe_updates = 0`;
    // Python's ODBC library cannot turn it off again for a transaction, and so commits each other statement itself.
    const commits = `autocommit = ${this.bindsOnlyText ? 0 : 1}`;
    return [`SET ${STRICT}, ${warnings}, ${waits}, ${commits} ${PLAIN_TIMESTAMPS}${timeoutSettings(this.settings)}`];
  }

  beginJob(tables: WorkingTables): string[] {
    return [locks.takeLock(tables)];
  }

  holdJob(_tables: WorkingTables): string[] {
    return [];
  }

  isRunningSql(tables: WorkingTables): string {
    return locks.isLockedSql(tables);
  }

  awaitJob(tables: WorkingTables): string[] {
    return locks.awaitLock(tables);
  }

  /** The session keeps its own zone where it can, for the defaults and triggers that use it. */
  beginTask(slots: Slot[]): string[] {
    const hasInstants = slots.some((slot) => slot.shape.wire == "utc");
    return (hasInstants ? ["SET time_zone = '+00:00'"] : new Array<string>()).concat(this.begin());
  }

  beginPublish(_plan: WritePlan, alterations: string[]): string[] {
    return alterations.concat(this.begin());
  }

  claimName(target: Target): string[] {
    return [`DO GET_LOCK(CONCAT('shardwise_', CRC32(${this.dialect.quoteText(target.name)})), ${locks.WAIT_SECONDS})`];
  }

  rowIdItem(reference: string, _plan: WritePlan, _place: i32, count: i32): string {
    return count == 1 ? `${reference} BIGINT NOT NULL AUTO_INCREMENT UNIQUE` : "";
  }

  protected tableOptions(): string {
    const given = super.tableOptions();
    const namesCharacters = lowerCase(given).includes("char") || lowerCase(given).includes("collat");
    const comment = replaced(replaced(this.settings.options.text("tableComment"), "\\", "\\\\"), "'", "''");
    return `${comment == "" ? "" : `COMMENT='${comment}' `}${namesCharacters ? "" : "DEFAULT CHARSET=utf8mb4 "}${given}`;
  }

  protected comment(_table: string): string[] {
    return [];
  }

  rename(table: string, prefix: string, bareName: string): string {
    return `RENAME TABLE ${table} TO ${prefix}${bareName}`;
  }

  /** One RENAME does both or neither. */
  swapIn(plan: WritePlan, replaces: bool): string[] {
    const target = plan.target.reference;
    return [`RENAME TABLE ${replaces ? `${target} TO ${plan.tables.old}, ` : ""}${plan.tables.fresh} TO ${target}`];
  }

  addColumn(slot: Slot): string {
    return `${super.addColumn(slot)}${slot.shape.id == TypeId.Text ? " CHARACTER SET utf8mb4" : ""} NULL`;
  }

  widenColumn(slot: Slot, target: Target): string {
    const definition = ScannedSql.scan(target.facts.getText("definition"), this.dialect.syntax);
    return `MODIFY ${slot.reference} ${slot.declared} ${columnAttributes(definition, slot.name)}`;
  }

  alterTable(target: Target, changes: string[]): string[] {
    return super.alterTable(target, [changes.join(", ")]);
  }

  /** LOAD DATA LOCAL skips or cuts a bad row with only a warning, so the host fails a chunk that has any. */
  loadStatements(table: string, slots: Slot[]): Json {
    if (!this.loadsFiles) return this.insertStatements(table, slots);
    const columns: string[] = [];
    const settings: string[] = [];
    for (let i = 0; i < slots.length; i++) {
      const wire = slots[i].shape.wire;
      columns.push(wire == "bytes" || wire == "bit" ? `@v${i}` : slots[i].reference);
      if (wire == "bytes") settings.push(`${slots[i].reference} = UNHEX(@v${i})`);
      if (wire == "bit") settings.push(`${slots[i].reference} = CAST(@v${i} AS UNSIGNED)`);
    }
    const load = `LOAD DATA LOCAL INFILE 'shardwise' INTO TABLE ${table} CHARACTER SET utf8mb4 (${columns.join(", ")})`;
    return Json.object()
      .setText("format", "tab-separated")
      .setText("sql", load + (settings.length == 0 ? "" : ` SET ${settings.join(", ")}`))
      .setText("warningsSql", "SHOW WARNINGS LIMIT 1");
  }

  /** A driver may send an integer as its digits, which a BIT would take for its bytes. */
  protected placeholder(slot: Slot): string {
    return slot.shape.wire == "bit" ? "CAST(? AS UNSIGNED)" : super.placeholder(slot);
  }

  /** InnoDB checks foreign keys row by row, so tables that refer to each other cannot be emptied in any order. */
  emptyTable(target: Target, whileRead: bool): string[] {
    const deletions = super.emptyTable(target, whileRead);
    if (target.referrers.length == 0 && !target.refersToItself) return deletions;
    return ["SET foreign_key_checks = 0"].concat(deletions).concat(["SET foreign_key_checks = 1"]);
  }

  protected updateRows(from: string, target: string, slots: Slot[], keys: Slot[]): string {
    const changes = slots.map<string>((slot) => `t.${slot.reference} = ${slot.valueIn("s", false)}`);
    return `UPDATE ${target} t JOIN ${from} s ON ${keysMatch(keys)} SET ${changes.join(", ")}`;
  }

  private checkEnginesBehind(view: Target): void {
    const schema = this.dialect.quoteText(view.facts.getText("schema_name"));
    const rows = this.rows("engines", enginesBehindSql(schema, this.dialect.quoteText(view.name)));
    if (rows && rows.length > 0) view.isTransactional = false;
  }

  private begin(): string[] {
    const isolation =
      this.isolation == "" ? new Array<string>() : [`SET TRANSACTION ISOLATION LEVEL ${this.isolation}`];
    return isolation.concat(["BEGIN"]);
  }
}
