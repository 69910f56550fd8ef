import { Extent } from "../../encoding/extent";
import { Json } from "../../json/json";
import { Inquiry, Question, rowsQuestion } from "../../planning/inquiry";
import { keySlots } from "../../spreading/agreement";
import { TableName } from "../../sql/table-name";
import { lowerCase } from "../../values/characters";
import { Order } from "../../writing/order";
import { finalSlots } from "../../writing/pair";
import { Filling, Slot, slotReferences, Wanted } from "../../writing/slot";
import { stagedValues } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { WORKING_PREFIX, WorkingTables } from "../../writing/working-tables";
import { Route, WritePlan } from "../../writing/write-plan";
import { GenericWriter } from "../generic/generic-writer";
import { findIrisTarget, findUniqueKeys, isOnlyUniqueKey } from "./iris-target";
import { describedIrisSlot, newIrisSlot } from "./iris-slots";
import { LONGEST_STRING } from "./iris-types";

/** A task with over 1,000 rows may come to lock its whole table, and the others must then wait for its end. */
const LOCK_WAIT_SECONDS = 3600;
const SETTLE_WAIT_SECONDS = 600;

const WORKING_TABLES_SQL = `SELECT TABLE_SCHEMA AS "schema_name", TABLE_NAME AS "name" FROM INFORMATION_SCHEMA.TABLES
WHERE UPPER(TABLE_NAME) LIKE '${WORKING_PREFIX.toUpperCase()}%'`;

/** Other connections see rows before they are committed. The lock is granted only when no transaction has any. */
function awaitWriters(table: string): string[] {
  return [`LOCK TABLE ${table} IN EXCLUSIVE MODE WAIT ${SETTLE_WAIT_SECONDS}`];
}

/** No change to a table's definition is taken to be a part of a transaction. */
export class IrisWriter extends GenericWriter {
  constructor(inquiry: Inquiry) {
    super(inquiry);
    this.namesIgnoreCase = true;
    this.loadsInParallel = true;
    this.shardsItself = true;
    this.longestWidenedText = LONGEST_STRING;
  }

  findTarget(name: TableName, id: string): Target | null {
    return findIrisTarget(name, id, this);
  }

  absentTarget(name: TableName): Target {
    return new Target(this.prefixOf(name.schema), this.quote(name.table), name.table);
  }

  findPrimaryKey(_target: Target): void {}

  checkTarget(target: Target, order: Order): void {
    if (order.isUpsert) findUniqueKeys(target, this);
    // A user may be unable to see the class, and then no more is promised than for a sharded table.
    target.mayCommitInParts = true;
    if (!target.facts.has("class_name")) return;
    const name = this.dialect.quoteText(target.facts.getText("class_name"));
    const sql = `SELECT Sharded FROM %Dictionary.CompiledClass WHERE ID = ${name}`;
    const rows = this.inquiry.ask(this.endpoint, new Question("sharded", sql).mayFail());
    target.mayCommitInParts = !rows || rows.length == 0 || rows.at(0).valueAt(0).scalar == "1";
  }

  workingTablesQuestion(): Json {
    return rowsQuestion(WORKING_TABLES_SQL);
  }

  newSlot(wanted: Wanted): Slot | null {
    return newIrisSlot(wanted, this.isSpark);
  }

  /** IRIS counts UTF-16 units, of which a character has at most two, and no more than it has bytes. */
  lengthOf(extent: Extent): i32 {
    return min(extent.bytes, 2 * extent.characters);
  }

  describedSlot(described: Json): Slot {
    const slot = describedIrisSlot(described, this.isSpark);
    slot.name = described.getText("name");
    slot.reference = this.quote(slot.name);
    slot.databaseType = lowerCase(slot.declared);
    slot.facts = described;
    return slot;
  }

  session(): string[] {
    return [`SET OPTION LOCK_TIMEOUT = ${LOCK_WAIT_SECONDS}`];
  }

  awaitJob(tables: WorkingTables): string[] {
    return awaitWriters(tables.ledger);
  }

  /** No lock is documented for a sharded table, so there the count of its rows alone must tell. */
  awaitTasks(plan: WritePlan): string[] {
    if (plan.route == Route.Direct) return [];
    return plan.route == Route.Renamed && plan.order.asksForShards ? [] : awaitWriters(plan.loadedTable);
  }

  beginPublish(_plan: WritePlan, alterations: string[]): string[] {
    return alterations.concat(this.beginTask([]));
  }

  ownItems(plan: WritePlan): string[] {
    const order = plan.order;
    const items = super.ownItems(plan);
    const keys = slotReferences(keySlots(plan, order.shardKeyNames, "shard"));
    if (order.asksForShards) items.push(keys == "" ? "SHARD" : `SHARD KEY(${keys})`);
    return items;
  }

  rowIdItem(_reference: string, _plan: WritePlan, _place: i32, count: i32): string {
    return count == 1 ? "%PUBLICROWID" : "";
  }

  protected tableItems(plan: WritePlan): string[] {
    const description = this.settings.options.text("tableComment");
    const items = super.tableItems(plan);
    return description == "" ? items : [`%DESCRIPTION ${this.dialect.quoteText(description)}`].concat(items);
  }

  protected comment(_table: string): string[] {
    return [];
  }

  rename(table: string, _prefix: string, bareName: string): string {
    return `ALTER TABLE ${table} RENAME ${bareName}`;
  }

  /** The ledger must say that the renaming has begun, whatever becomes of the connection. */
  swapIn(plan: WritePlan, replaces: bool): string[] {
    return ["COMMIT"].concat(super.swapIn(plan, replaces)).concat(["BEGIN"]);
  }

  addColumn(slot: Slot): string {
    return `ADD COLUMN (${slot.reference} ${slot.declared})`;
  }

  widenColumn(slot: Slot, _target: Target): string {
    return `ALTER COLUMN ${slot.reference} ${slot.declared}`;
  }

  /** INSERT OR UPDATE acts on any unique key, and needs every required column even for a row that exists. */
  upsert(plan: WritePlan): string[] {
    const slots = finalSlots(plan.pairs);
    const ownSlots = plan.target.slots.filter((slot) => slot.filling == Filling.Unknown);
    const hasAllColumns = slots.filter((slot) => slot.filling == Filling.Unknown).length == ownSlots.length;
    if (!hasAllColumns || !isOnlyUniqueKey(plan)) return super.upsert(plan);
    const into = `INSERT OR UPDATE INTO ${plan.target.reference} (${slotReferences(slots)})`;
    return [`${into} SELECT ${stagedValues(slots)} FROM ${plan.loadedTable} s`];
  }
}
