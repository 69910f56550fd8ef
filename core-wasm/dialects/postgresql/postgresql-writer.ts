import { Extent } from "../../encoding/extent";
import { Layout } from "../../encoding/layout";
import { PERMISSION_DENIED } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Json } from "../../json/json";
import { Inquiry, rowsQuestion } from "../../planning/inquiry";
import { TableName } from "../../sql/table-name";
import { DataType } from "../../types/data-type";
import { Order } from "../../writing/order";
import { finalSlots } from "../../writing/pair";
import { Filling, Slot, slotReferences, Wanted } from "../../writing/slot";
import { columnDefinitions, missingSlots, updatedSlots } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { WorkingTables } from "../../writing/working-tables";
import { WritePlan } from "../../writing/write-plan";
import { Dialect } from "../dialect";
import { Writer } from "../writer";
import { nameLiteral } from "./postgresql-catalog";
import * as locks from "./postgresql-locks";
import { adaptPostgresqlSlot, LONGEST_NAME, newPostgresqlSlot } from "./postgresql-slots";
import { FOREIGN_KEYS_SQL, postgresqlTarget, targetSql, WORKING_TABLES_SQL } from "./postgresql-target";

const WAIT_FOR_DISK = `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;

/** Settings and locks are local to a transaction, so that none outlives it on a pooled connection. */
export class PostgresqlWriter extends Writer {
  constructor(inquiry: Inquiry, dialect: Dialect) {
    super(inquiry, dialect);
    this.namesIgnoreCase = false;
    this.longestWidenedText = 1 << 20;
    this.waitsInTransaction = true;
    this.hasSavepoints = true;
    this.parsesText = this.isSpark && this.endpoint.property("stringtype") == "unspecified";
  }

  isTooLong(name: string): bool {
    return String.UTF8.byteLength(name) > LONGEST_NAME;
  }

  findTarget(name: TableName, id: string): Target | null {
    const literal = nameLiteral(name, this.dialect);
    const rows = literal != "" ? this.rows(id, targetSql(literal)) : null;
    return rows && rows.length > 0 ? postgresqlTarget(rows, this) : null;
  }

  absentTarget(name: TableName): Target {
    const parts = name.foldedParts;
    const table = parts[parts.length - 1];
    return new Target(this.prefixOf(parts.length > 1 ? parts[parts.length - 2] : ""), this.quote(table), table);
  }

  checkTarget(target: Target, order: Order): void {
    const facts = target.facts;
    if (!facts.getFlag("may_insert")) {
      fail(
        PERMISSION_DENIED,
        `this user may not insert into ${order.label}. Grant INSERT, or connect as another user.`,
      );
    } else if (order.mode == "overwrite" && facts.getFlag("row_security") && !facts.getFlag("may_truncate")) {
      fail(PERMISSION_DENIED, `row security hides rows of ${order.label}, so an overwrite needs TRUNCATE. Grant it.`);
    }
  }

  foreignKeysSql(): string {
    return FOREIGN_KEYS_SQL;
  }

  workingTablesQuestion(): Json {
    return rowsQuestion(WORKING_TABLES_SQL);
  }

  tablesSql(schemas: string[]): string {
    const names = "schemaname::text AS schema_name, tablename::text AS name";
    return `SELECT ${names} FROM pg_catalog.pg_tables WHERE schemaname::text IN (${this.dialect.quoteTexts(schemas)})`;
  }

  schemaSql(schema: string): string {
    return `SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname::text = ${this.dialect.quoteText(schema)}`;
  }

  createLike(table: string, template: Target): string {
    return `CREATE TABLE ${table} (LIKE ${template.reference} INCLUDING ALL)`;
  }

  newSlot(wanted: Wanted): Slot | null {
    return newPostgresqlSlot(wanted);
  }

  adapt(slot: Slot, layout: Layout): Slot | null {
    return adaptPostgresqlSlot(slot, layout, this.host);
  }

  /** Its own cast keeps 15 digits, and a float's text has all that it needs. */
  readyForFloats(slot: Slot, _type: DataType, _extent: Extent): bool {
    slot.cast = "::text::numeric";
    return true;
  }

  beginJob(tables: WorkingTables): string[] {
    return ["BEGIN", `SELECT pg_catalog.pg_advisory_xact_lock(${locks.lockKey(tables)})`];
  }

  /** The job's transaction stays open until it publishes, and has no snapshot meanwhile. */
  holdJob(tables: WorkingTables): string[] {
    return this.chain(tables, "READ COMMITTED");
  }

  isRunningSql(tables: WorkingTables): string {
    return locks.isLockedSql(tables);
  }

  awaitJob(tables: WorkingTables): string[] {
    return locks.awaitLock(tables);
  }

  beginTask(_slots: Slot[]): string[] {
    return [this.isolation == "" ? "BEGIN" : `BEGIN ISOLATION LEVEL ${this.isolation}`].concat(this.localSettings());
  }

  beginPublish(plan: WritePlan, alterations: string[]): string[] {
    return (this.isolation == "" ? new Array<string>() : this.chain(plan.tables, this.isolation)).concat(alterations);
  }

  claimName(target: Target): string[] {
    const name = `pg_catalog.hashtext(${this.dialect.quoteText(target.name)})`;
    return [`SELECT pg_catalog.pg_advisory_xact_lock(${locks.LOCK_SPACE}, ${name})`];
  }

  limitWaits(): string[] {
    return [locks.MINUTE_TO_LOCK];
  }

  checkBeforeCommit(_target: Target): string[] {
    return ["SET CONSTRAINTS ALL IMMEDIATE"];
  }

  actAs(owner: string): string[] {
    return [`SET LOCAL ROLE ${this.quote(owner)}`];
  }

  /** PostgreSQL 18 names this constraint after the table, which has a working name when it is created. */
  protected notNull(slot: Slot, target: Target): string {
    const name = `${target.name}_${slot.name}_not_null`;
    return this.isTooLong(name) ? " NOT NULL" : ` CONSTRAINT ${this.quote(name)} NOT NULL`;
  }

  /** It is added after the rename, for the same reason. */
  protected primaryKey(_keys: Slot[]): string {
    return "";
  }

  /** A crash empties an unlogged table, and also ends a job that has no other database. */
  rowIdItem(reference: string, _plan: WritePlan, place: i32, count: i32): string {
    return `${reference} int8 GENERATED BY DEFAULT AS IDENTITY (START WITH ${place + 1} INCREMENT BY ${count})`;
  }

  createStaging(table: string, slots: Slot[], _plan: WritePlan): string[] {
    const kind = this.isSpread ? "TABLE" : "UNLOGGED TABLE";
    return [`CREATE ${kind} ${table} (${columnDefinitions(slots)}) WITH (autovacuum_enabled = false)`];
  }

  dropWorking(table: string): string[] {
    return locks.withinAMinute(super.dropWorking(table)[0]);
  }

  swapIn(plan: WritePlan, replaces: bool): string[] {
    const script = super.swapIn(plan, replaces);
    const keys = slotReferences(finalSlots(plan.keys));
    if (keys != "") script.push(`ALTER TABLE ${plan.target.reference} ADD PRIMARY KEY (${keys})`);
    return script;
  }

  alterTable(target: Target, changes: string[]): string[] {
    return super.alterTable(target, [changes.join(", ")]);
  }

  loadStatements(table: string, slots: Slot[]): Json {
    const sql = `COPY ${table} (${slotReferences(slots)}) FROM STDIN (FORMAT binary)`;
    return Json.object().setText("format", "postgres-copy").setText("sql", sql);
  }

  /** Tables that inherit from it keep their rows. Its partitions are the table itself. */
  emptyTable(target: Target, whileRead: bool): string[] {
    const table = `${target.facts.getText("kind") == "p" ? "" : "ONLY "}${target.reference}`;
    const facts = target.facts;
    if (facts.getFlag("row_security") || (facts.getFlag("may_truncate") && !whileRead)) {
      return [`TRUNCATE ${table}${target.referrers.length > 0 ? " CASCADE" : ""}`];
    }
    // Without the lock, two overwrites would each miss the other's rows.
    const deletions = super
      .emptyTable(target, whileRead)
      .slice(0, -1)
      .concat([`DELETE FROM ${table}`]);
    return [`LOCK TABLE ${table} IN EXCLUSIVE MODE`].concat(deletions);
  }

  protected insertInto(table: string, slots: Slot[]): string {
    const isNumbered = slots.some((slot) => slot.filling == Filling.Identity);
    return super.insertInto(table, slots) + (isNumbered ? " OVERRIDING SYSTEM VALUE" : "");
  }

  indexStaging(_plan: WritePlan, _keys: Slot[]): string {
    return "";
  }

  indexOrigins(plan: WritePlan): string {
    return `CREATE INDEX ON ${plan.loadedTable} (${plan.origin!.slot.reference})`;
  }

  changedByCastSql(table: string, slot: Slot): string {
    const value = slot.valueIn("s");
    const isSized =
      slot.facts.getText("type") != slot.facts.getText("bare_type") && slot.facts.getInteger("modifier") >= 0;
    // Not every type has an equality, and one without a size changes nothing.
    const test = isSized ? `${value} <> ${value}::${slot.facts.getText("type")}` : `num_nulls(${value}) > 1`;
    return `SELECT s.${slot.reference}::text FROM ${table} s WHERE ${test} LIMIT 1`;
  }

  upsert(plan: WritePlan): string[] {
    const target = plan.target;
    const keys = plan.keys;
    const isPrimaryKey =
      keys.every((key) => key.slot.isInPrimaryKey) &&
      keys.length == target.slots.filter((slot) => slot.isInPrimaryKey).length;
    // ON CONFLICT checks a row as a new one before it looks for the old.
    const isPlain =
      !target.facts.getFlag("key_deferrable") && !target.facts.getFlag("has_rules") && missingSlots(plan).length == 0;
    if (!isPrimaryKey || !isPlain) {
      // With no unique index, only a lock keeps two upserts from both adding a key.
      const lock = `LOCK TABLE ${target.reference} IN SHARE ROW EXCLUSIVE MODE`;
      return (plan.rowCondition == "" ? [`ANALYZE ${plan.loadedTable}`, lock] : [lock]).concat(super.upsert(plan));
    }
    const changes = updatedSlots(plan).map<string>((slot) => `${slot.reference} = ${slot.valueIn("EXCLUDED", false)}`);
    const action = changes.length == 0 ? "NOTHING" : `UPDATE SET ${changes.join(", ")}`;
    const insert = this.copyRows(plan.movedRows, target.reference, finalSlots(plan.pairs));
    return [`${insert} ON CONFLICT (${slotReferences(finalSlots(keys))}) DO ${action}`];
  }

  private localSettings(): string[] {
    const seconds = this.settings.options.count("queryTimeout");
    const settings = ["SET LOCAL idle_in_transaction_session_timeout = 0", "SET LOCAL extra_float_digits = 3"];
    if (this.isSpread) settings.push(WAIT_FOR_DISK);
    if (seconds > 0) settings.push(`SET LOCAL statement_timeout = '${seconds}s'`);
    return settings;
  }

  /** Commits, and goes on in a new transaction that holds the job's lock. A session's lock bridges the gap. */
  private chain(tables: WorkingTables, isolation: string): string[] {
    const key = locks.lockKey(tables);
    return [
      locks.takeLock(tables),
      "COMMIT AND CHAIN",
      `SET TRANSACTION ISOLATION LEVEL ${isolation}`,
      `SELECT pg_catalog.pg_advisory_xact_lock(${key}), pg_catalog.pg_advisory_unlock(${key})`,
    ].concat(this.localSettings());
  }
}
