import { OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { ScannedSql } from "../sql/scanner";
import { TypeId } from "../types/data-type";
import { Conductor } from "../writing/conductor";
import { finalSlots } from "../writing/pair";
import { rowIdItems } from "../writing/row-id";
import { Slot, slotReferences } from "../writing/slot";
import { columnDefinitions, keysMatch, missingSlots, stagedValues, updatedSlots } from "../writing/slot-sql";
import { Target } from "../writing/target";
import { WorkingTables } from "../writing/working-tables";
import { WritePlan } from "../writing/write-plan";
import { WriteCatalog } from "./write-catalog";

/** The statements of a write, where they differ between databases. It serves one call, and its defaults are standard SQL. */
export abstract class Writer extends WriteCatalog {
  /** Whether other databases rely on its working tables, which must then survive a crash. */
  isSpread: bool = false;
  /** Whether `holdJob` leaves a transaction open. */
  waitsInTransaction: bool = false;
  /** The placeholder for bytes that come in hexadecimal, or "" if the database's function for that is not known. */
  protected bytesFromHex: string = "";
  /** False where a driver or a database that Shardwise does not know could lose rows, or keep a failed task's. */
  isSureOfRows: bool = true;
  /** Whether it can look for a table in the transaction that publishes. */
  canClaimNames: bool = true;
  commitsAtAlter: bool = false;
  /** Whether a replaced table is still there, under a working name, after the commit. */
  keepsOldTable: bool = false;
  loadsInParallel: bool = true;
  /** Whether `shard` is a part of CREATE TABLE, and the server then places the rows. */
  shardsItself: bool = false;
  /** Whether a table can have a copy on each of the server's workers. */
  canReplicate: bool = false;
  /** Where only one connection can write, each loads this temporary table of its own first. Usually "". */
  privateTable: string = "";
  /** Ends the CREATE TABLE of a ledger or of staged rows. */
  workingTableOptions: string = "";
  /** Whether a transaction can undo a failed statement and go on. */
  hasSavepoints: bool = false;
  /** Whether an INSERT must name each NOT NULL column that has no default, even if it adds no row. */
  protected namesMissingColumns: bool = false;
  /** How many values one INSERT may bind. 0 if it takes one row. */
  protected mostParameters: i32 = 0;

  /** Python's ODBC library does, and sends bytes in hexadecimal. */
  get bindsOnlyText(): bool {
    return this.host.isPython && this.endpoint.dialect.usesOdbc;
  }

  /** Such as "READ COMMITTED". "" for the database's own. */
  protected get isolation(): string {
    const level = this.settings.options.text("isolationLevel");
    return level == "none" ? "" : level.toUpperCase().replace("_", " ");
  }

  /** Null where `Job` conducts the write, and also while it waits for answers or after a failure. */
  newConductor(_plan: WritePlan, _process: Json): Conductor | null {
    return null;
  }

  // Transactions and locks

  /** What every connection runs first. */
  session(): string[] {
    return [];
  }

  /** The job's working tables are created between these two. From then on it can be seen to be running. */
  abstract beginJob(tables: WorkingTables): string[];

  abstract holdJob(tables: WorkingTables): string[];

  /** Gives `running`. "" if the database has no lock by which to tell. */
  isRunningSql(_tables: WorkingTables): string {
    return "";
  }

  /** Waits until the job's own connection has ended. */
  awaitJob(_tables: WorkingTables): string[] {
    return [];
  }

  abstract beginTask(slots: Slot[]): string[];

  /** Where uncommitted rows can be read: waits until no task's transaction is open. */
  awaitTasks(_plan: WritePlan): string[] {
    return [];
  }

  /** Opens the transaction that changes the target, and runs `alterations` in it if it can. */
  abstract beginPublish(plan: WritePlan, alterations: string[]): string[];

  /** Keeps other jobs from creating a table of that name until this one has published. */
  claimName(_target: Target): string[] {
    return [];
  }

  /** Commits the statements, and goes on holding the job. */
  amidJob(tables: WorkingTables, statements: string[]): string[] {
    return (this.waitsInTransaction ? statements : this.beginJob(tables).concat(statements)).concat(
      this.holdJob(tables),
    );
  }

  /** No database sees a deadlock that runs through others, so a wait for a lock must end by itself. */
  limitWaits(): string[] {
    return [];
  }

  /** Raises now what the commit of a change to the table would raise. */
  checkBeforeCommit(_target: Target): string[] {
    return [];
  }

  /** For the rest of the transaction. */
  actAs(_owner: string): string[] {
    return [];
  }

  // Tables

  createTable(table: string, slots: Slot[], plan: WritePlan): string[] {
    const items: string[] = [];
    for (let i = 0; i < slots.length; i++) {
      items.push(columnDefinitions([slots[i]]) + (slots[i].nullable ? "" : this.notNull(slots[i], plan.target)));
    }
    const key = this.primaryKey(slots.filter((slot) => slot.isInPrimaryKey));
    return [
      `CREATE TABLE ${table} (${items.concat(this.tableItems(plan)).join(", ")}${key}) ${this.tableOptions()}`.trimEnd(),
    ].concat(this.comment(table));
  }

  /** What the options add to a new table that is all in this database. */
  ownItems(plan: WritePlan): string[] {
    return rowIdItems(plan, 0, 1);
  }

  /** A column that numbers the rows from `place` + 1, in steps of `count`. "" if there can be none. */
  rowIdItem(_reference: string, _plan: WritePlan, _place: i32, _count: i32): string {
    return "";
  }

  protected tableItems(plan: WritePlan): string[] {
    return plan.moreItems;
  }

  protected notNull(_slot: Slot, _target: Target): string {
    return " NOT NULL";
  }

  protected primaryKey(keys: Slot[]): string {
    return keys.length == 0 ? "" : `, PRIMARY KEY (${slotReferences(keys)})`;
  }

  protected tableOptions(): string {
    return ScannedSql.scan(this.settings.options.text("createTableOptions"), this.dialect.syntax).statement;
  }

  protected comment(table: string): string[] {
    const text = this.settings.options.text("tableComment");
    return text == "" ? [] : [`COMMENT ON TABLE ${table} IS ${this.dialect.quoteText(text)}`];
  }

  /** With the template's keys, defaults and indexes. */
  createLike(table: string, template: Target): string {
    return `CREATE TABLE ${table} LIKE ${template.reference}`;
  }

  createStaging(table: string, slots: Slot[], _plan: WritePlan): string[] {
    return [`CREATE TABLE ${table} (${columnDefinitions(slots)})${this.workingTableOptions}`];
  }

  /** Creates `privateTable`, and readies it to be loaded. */
  createPrivate(_slots: Slot[]): string[] {
    return [];
  }

  dropWorking(table: string): string[] {
    return [`DROP TABLE IF EXISTS ${table}`];
  }

  rename(table: string, _prefix: string, bareName: string): string {
    return `ALTER TABLE ${table} RENAME TO ${bareName}`;
  }

  /** Gives the new table the target's name. */
  swapIn(plan: WritePlan, replaces: bool): string[] {
    const target = plan.target;
    const rename = this.rename(plan.tables.fresh, target.prefix, target.bareName);
    return replaces ? [`DROP TABLE ${target.reference}`, rename] : [rename];
  }

  addColumn(slot: Slot): string {
    return `ADD ${slot.reference} ${slot.declared}`;
  }

  widenColumn(slot: Slot, _target: Target): string {
    return `ALTER COLUMN ${slot.reference} SET DATA TYPE ${slot.declared}${slot.collation}`;
  }

  alterTable(target: Target, changes: string[]): string[] {
    const statements: string[] = [];
    for (let i = 0; i < changes.length; i++) statements.push(`ALTER TABLE ${target.reference} ${changes[i]}`);
    return statements;
  }

  // Rows

  /** Gives the `format` and the `sql` that loads a chunk of it. */
  loadStatements(table: string, slots: Slot[]): Json {
    return this.insertStatements(table, slots);
  }

  protected insertStatements(table: string, slots: Slot[]): Json {
    const placeholders: string[] = [];
    for (let i = 0; i < slots.length; i++) placeholders.push(this.placeholder(slots[i]));
    const row = `(${placeholders.join(", ")})`;
    const sql = `INSERT INTO ${table} (${slotReferences(slots)}) VALUES ${row}`;
    const batchRows = this.settings.options.count("batchsize");
    const blockRows = max(min(this.mostParameters / slots.length, batchRows), 1);
    return Json.object()
      .setText("format", "tagged-rows")
      .setText("sql", sql)
      .setText("blockSql", sql + `, ${row}`.repeat(blockRows - 1))
      .setInteger("blockRows", blockRows)
      .setInteger("batchRows", batchRows);
  }

  /** Stands for a value in an INSERT. */
  protected placeholder(slot: Slot): string {
    return slot.shape.id == TypeId.Binary && this.bindsOnlyText ? this.bytesFromHex : "?";
  }

  /** Fails if this host's driver cannot send the slot's values. */
  checkBindable(slot: Slot): void {
    if (slot.shape.id != TypeId.Binary || !this.bindsOnlyText || this.bytesFromHex != "") return;
    const problem = `${quoted(slot.name)} is binary, and Python's ODBC library binds only text`;
    fail(OPTION_UNSUPPORTED, `${problem}. Write this table from the command line, Node or Spark.`);
  }

  /** With `whileRead`, other transactions must go on seeing the rows, and must not be kept waiting. */
  emptyTable(target: Target, _whileRead: bool): string[] {
    return target.referrers
      .slice()
      .reverse()
      .concat([target.reference])
      .map<string>((table) => `DELETE FROM ${table}`);
  }

  protected insertInto(table: string, slots: Slot[]): string {
    return `INSERT INTO ${table} (${slotReferences(slots)})`;
  }

  copyRows(from: string, to: string, slots: Slot[]): string {
    return `${this.insertInto(to, slots)} SELECT ${stagedValues(slots)} FROM ${from} s`;
  }

  /** "" where the database joins well without an index. */
  indexStaging(plan: WritePlan, keys: Slot[]): string {
    return `CREATE INDEX ${plan.tables.named("key")} ON ${plan.loadedTable} (${slotReferences(keys)})`;
  }

  indexOrigins(plan: WritePlan): string {
    return `CREATE INDEX ${plan.tables.named("origin")} ON ${plan.loadedTable} (${plan.origin!.slot.reference})`;
  }

  /** For a slot with a `cast`. It fails on a value that cannot be cast, and gives one that would be changed. */
  changedByCastSql(_table: string, _slot: Slot): string {
    return "";
  }

  /** Gives a key of the target that is not spelt as the same value would be written. "" if there can be none. */
  misspeltKeySql(_target: Target, _key: Slot): string {
    return "";
  }

  /** Gives the values of a key that the loaded rows have twice. */
  repeatedKeySql(plan: WritePlan, keys: Slot[]): string {
    const values = stagedValues(keys);
    return `SELECT ${values} FROM ${plan.loadedTable} s GROUP BY ${values} HAVING COUNT(*) > 1 LIMIT 1`;
  }

  /** A database's own upsert may act on any unique key, or need an index. These go by the given key alone. */
  upsert(plan: WritePlan): string[] {
    const keys = finalSlots(plan.keys);
    const updated = updatedSlots(plan);
    const target = plan.target.reference;
    const isNew = `LEFT JOIN ${target} t ON ${keysMatch(keys)} WHERE t.${keys[0].reference} IS NULL`;
    const slots = finalSlots(plan.pairs);
    const missing = this.namesMissingColumns ? missingSlots(plan) : new Array<Slot>();
    const values = stagedValues(slots) + ", NULL".repeat(missing.length);
    const insert = `${this.insertInto(target, slots.concat(missing))} SELECT ${values} FROM ${plan.movedRows} s ${isNew}`;
    return updated.length == 0 ? [insert] : [this.updateRows(plan.movedRows, target, updated, keys), insert];
  }

  protected updateRows(from: string, target: string, slots: Slot[], keys: Slot[]): string {
    const changes = slots.map<string>((slot) => `${slot.reference} = ${slot.valueIn("s")}`);
    return `UPDATE ${target} AS t SET ${changes.join(", ")} FROM ${from} s WHERE ${keysMatch(keys)}`;
  }
}
