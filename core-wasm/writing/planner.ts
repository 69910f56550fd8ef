import { Writer } from "../dialects/writer";
import { Extent } from "../encoding/extent";
import * as codes from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { listed, quoted, suggestion } from "../errors/wording";
import { Json } from "../json/json";
import { Inquiry } from "../planning/inquiry";
import { storeOrigins } from "../rejects/origin";
import { indexOfName } from "../types/column";
import { TypeId } from "../types/data-type";
import { settleWidth, takesMeasured } from "./evolving";
import { Matcher, slotNames } from "./matching";
import { mapToNewTable, settleSize } from "./new-columns";
import { Order } from "./order";
import { finalSlots, Mapping, Pending } from "./pair";
import { checkEmptying, checkReplacing, findReferrers } from "./references";
import { Target } from "./target";
import { findTemplate } from "./template";
import { APPENDED, CREATED, REFILLED, REPLACED, Route, UPSERTED, WritePlan } from "./write-plan";

function resolveTarget(inquiry: Inquiry, order: Order, writer: Writer): Target | null {
  for (let i = 0; i < order.names.length && !inquiry.halted; i++) {
    const target = writer.findTarget(order.names[i], i == 0 ? "target" : "verbatimTarget");
    if (target) return target;
  }
  if (inquiry.halted) return null;
  if (order.isInsert) fail(codes.TABLE_NOT_FOUND, `there is no table ${order.label} to insert into. Create it first.`);
  if (!order.options.flag("table.create")) {
    fail(codes.TABLE_NOT_FOUND, `there is no table ${order.label}. Create it first, or set table.create=true.`);
  }
  if (writer.isTooLong(order.names[0].table)) {
    fail(codes.OPTION_INVALID, `${order.label} is a longer name than the database keeps. Give a shorter one.`);
  }
  return writer.absentTarget(order.names[0]);
}

/** With neither `truncate` nor a description of a new table, the table is kept if it suits the data. */
function planOverwrite(plan: WritePlan): Mapping {
  const order = plan.order;
  const options = order.options;
  const isChosen = order.isInsert || options.has("truncate");
  const isDescribed = order.describesNewTable || (options.has("shard") && plan.target.isSharded);
  const mayKeep = isChosen ? order.isInsert || options.flag("truncate") : !isDescribed;
  const mapping = mayKeep ? new Matcher(order, plan.target, plan.writer, !isChosen).match() : null;
  const isKept = mapping !== null && (isChosen || !mapping.isUnlike);
  plan.action = isKept ? REFILLED : REPLACED;
  if (plan.target.isView) fail(codes.OPTION_UNSUPPORTED, `${order.label} is a view. Overwrite its table, or append.`);
  if (isKept) checkEmptying(plan);
  else checkReplacing(plan);
  if (!isChosen && !isKept)
    plan.whyReplaced = mayKeep ? "its columns differ from the data's" : "an option describes a new table";
  return isKept ? mapping! : mapToNewTable(order, plan.writer);
}

function mapToTemplate(plan: WritePlan): Mapping {
  if (plan.target.isView) fail(codes.OPTION_UNSUPPORTED, `${plan.order.label} is a view. Name a table.`);
  if (plan.target.exists) {
    plan.action = REPLACED;
    checkReplacing(plan);
  }
  return new Matcher(plan.order, plan.template!, plan.writer, false).match();
}

/** What the properties of Kinetica's connector add to the making of a table. */
function readyForNewTable(plan: WritePlan): void {
  const writer = plan.writer;
  const options = plan.order.options;
  if (options.flag("table.is_replicated") && !writer.canReplicate) {
    writer.settings.warn(`table.is_replicated is not used: ${writer.dialect.name} has no replicated tables.`);
  }
  const mayCreate = !plan.target.exists && (options.has("table.create") || plan.template !== null);
  const schema = writer.schemaOf(plan.target);
  const sql = mayCreate && schema != "" ? writer.schemaSql(schema) : "";
  const rows = sql != "" ? writer.rows("schema", sql) : null;
  if (rows && rows.length == 0) plan.preparations.push(`CREATE SCHEMA IF NOT EXISTS ${writer.quote(schema)}`);
}

function markKeys(plan: WritePlan, mapping: Mapping): void {
  const order = plan.order;
  const slots = finalSlots(mapping.pairs);
  const all = plan.target.slots.concat(slots.filter((slot) => slot.facts.isNull));
  const names = order.keyNames.length > 0 ? order.keyNames : slotNames(all.filter((slot) => slot.isInPrimaryKey));
  if (names.length == 0) {
    const reason = plan.target.exists ? "has none" : "does not exist yet";
    fail(
      codes.OPTION_INVALID,
      `upsert=true uses the primary key, and ${order.label} ${reason}. Name the key, as in upsert=id.`,
    );
  }
  for (let i = 0; i < names.length; i++) {
    const known = indexOfName(slotNames(all), names[i]);
    const place = known < 0 ? -1 : slotNames(slots).indexOf(all[known].name);
    if (place >= 0) {
      mapping.pairs[place].isKey = true;
      mapping.pairs[place].loaded.shape.passesNull = false;
    } else if (known >= 0) {
      mapping.fault(all[known].name, "is a key of the upsert, and is not in the data");
    } else if (mapping.faults.length == 0) {
      const advice = suggestion(names[i], slotNames(all), "columns");
      fail(codes.COLUMN_NOT_FOUND, `${order.label} has no column ${quoted(names[i])}, which upsert names. ${advice}`);
    }
  }
}

function accept(plan: WritePlan, mapping: Mapping): void {
  const label = plan.order.label;
  const settings = plan.writer.settings;
  if (mapping.faults.length == 0 && mapping.pairs.length == 0) mapping.faults.push("it has no column to write");
  if (mapping.faults.length > 0) {
    const advice = "Nothing was written. Rename, cast, add or drop those columns.";
    fail(codes.SCHEMA_MISMATCH, `the data does not fit ${label}: ${mapping.faults.join("; ")}. ${advice}`);
  }
  if (mapping.leftOut.length > 0) {
    settings.warn(
      `The server computes ${listed(mapping.leftOut)} of ${label}, so the data's values there are not used.`,
    );
  }
  if (mapping.unmatched.length > 0) {
    const advice = "table.append_new_columns=true would add them.";
    settings.warn(
      `${label} has no columns for the source's ${listed(mapping.unmatched)}, which are left out. ${advice}`,
    );
  }
  plan.pairs = mapping.pairs;
  for (let i = 0; i < plan.pairs.length; i++) {
    const type = plan.pairs[i].layout.type;
    const slot = plan.pairs[i].slot;
    const differs =
      type.isCalendar &&
      slot.shape.type.isCalendar &&
      (type.id == TypeId.TimestampTz) != (slot.shape.id == TypeId.TimestampTz);
    if (differs && !plan.writer.isSpark) {
      settings.warn(
        `Only one of column ${quoted(slot.name)} and its data has a time zone, so its times are taken as UTC.`,
      );
    }
  }
}

function chooseRoute(plan: WritePlan): void {
  const writer = plan.writer;
  const isAtomic = plan.order.options.flag("atomic");
  if (isAtomic && !plan.makesTable && !plan.target.isTransactional) {
    const problem = `${plan.order.label} is stored by an engine without transactions, so a failed write could leave rows`;
    fail(codes.OPTION_UNSUPPORTED, `${problem}. Set atomic=false to accept that, or move it to InnoDB.`);
  }
  const isAlone = !plan.order.isSpread;
  if (isAlone && writer.privateTable != "" && !writer.isSpark) {
    plan.route = Route.Private;
    plan.hasLedger = false;
  } else if (isAlone && plan.mayGoDirect) {
    // Only Spark runs a task twice.
    plan.goDirect(writer.isSpark && plan.target.isTransactional && !plan.target.mayCommitInParts);
  } else if (plan.makesTable && !plan.isMeasured && plan.keys.length == 0 && !plan.template) {
    plan.route = Route.Renamed;
  }
}

/** A plan that knows its table, and does nothing yet. Null while it waits for answers, or after a failure. */
export function findTable(inquiry: Inquiry, order: Order): WritePlan | null {
  const writer = inquiry.settings.dialect.newWriter(inquiry, order.fields);
  const target = writer ? resolveTarget(inquiry, order, writer) : null;
  if (!target || failed()) return null;
  writer!.isSpread = order.isSpread;
  const plan = new WritePlan(order, writer!, target);
  const isMade = !target.exists || (order.mode == "overwrite" && !order.isInsert);
  if (isMade && order.options.flag("table.use_templates")) plan.template = findTemplate(plan);
  if (inquiry.halted) return null;
  return plan;
}

/** Settles what the write does to its table. Gives false while it waits for answers, or after a failure. */
export function planFor(plan: WritePlan): bool {
  const order = plan.order;
  const target = plan.target;
  const writer = plan.writer;
  const inquiry = writer.inquiry;
  if (target.exists && order.mode == "ignore") return true;
  if (target.exists && order.mode == "error") {
    fail(codes.TABLE_EXISTS, `${order.label} exists already. Set the mode to append, overwrite or ignore.`);
  }
  if (target.exists && order.mode == "overwrite") findReferrers(target, writer);
  if (target.exists && order.isUpsert && order.keyNames.length == 0) writer.findPrimaryKey(target);
  if (target.exists) writer.checkTarget(target, order);
  if (inquiry.halted) return false;

  const hasKey = order.keyNames.length > 0 || target.isSharded || target.slots.some((slot) => slot.isInPrimaryKey);
  if ((order.replacesRows && !hasKey) || plan.template) order.isUpsert = order.replacesRows = false;
  plan.action = !target.exists ? CREATED : order.isUpsert ? UPSERTED : APPENDED;
  let mapping: Mapping;
  if (plan.template) mapping = mapToTemplate(plan);
  else if (!target.exists) mapping = mapToNewTable(order, writer);
  else if (order.mode == "overwrite") mapping = planOverwrite(plan);
  else mapping = new Matcher(order, target, writer, false).match();
  // Only the shards of such a table have a primary key.
  if (order.isUpsert && !(target.isSharded && order.keyNames.length == 0)) markKeys(plan, mapping);
  accept(plan, mapping);
  chooseRoute(plan);
  for (let i = 0; i < plan.pairs.length; i++) writer.checkBindable(plan.pairs[i].loaded);
  storeOrigins(plan);
  if (plan.makesTable && !order.isSpread) plan.moreItems = writer.ownItems(plan);
  if (plan.makesTable && !failed()) readyForNewTable(plan);
  return !inquiry.halted;
}

function replaceAfterAll(plan: WritePlan, column: string): void {
  plan.action = REPLACED;
  checkReplacing(plan);
  plan.whyReplaced = `its column ${quoted(column)} cannot hold the data's values`;
  for (let i = 0; i < plan.pairs.length; i++) {
    const pair = plan.pairs[i];
    pair.slot = pair.loaded;
    pair.slot.cast = "";
    pair.slot.isInPrimaryKey = false;
    pair.slot.nullable = pair.field.nullable;
  }
}

/** Chooses what was left open, from what the tasks measured. */
export function settlePending(plan: WritePlan, results: Json): void {
  for (let i = 0; i < plan.pairs.length; i++) {
    const pair = plan.pairs[i];
    const extent = new Extent();
    for (let task = 0; task < results.length && pair.pending != Pending.Nothing; task++) {
      extent.merge(results.at(task).get("extents").at(i));
    }
    if (pair.pending == Pending.Size) settleSize(pair, extent, plan.order, plan.writer);
    if (pair.pending == Pending.Width) settleWidth(pair, extent, plan.order.label, plan.writer);
    const mayNotFit = pair.pending == Pending.Fit && plan.action == REFILLED;
    if (mayNotFit && !takesMeasured(pair, extent, plan.writer)) replaceAfterAll(plan, pair.slot.name);
  }
}
