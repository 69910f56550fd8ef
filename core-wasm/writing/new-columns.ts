import { Writer } from "../dialects/writer";
import { Extent } from "../encoding/extent";
import { COLUMN_NOT_FOUND } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted, suggestion } from "../errors/wording";
import { CustomType } from "../types/custom-schema";
import { indexOfName } from "../types/column";
import { lowerCase } from "../values/characters";
import { Fit, fitOf } from "./fit";
import { DataField, Order } from "./order";
import { Mapping, Pair, Pending } from "./pair";
import { canBeSized, rightSize } from "./sizing";
import { Wanted } from "./slot";

function fieldNames(order: Order): string[] {
  return order.fields.map<string>((field) => field.name);
}

function givenType(field: DataField, order: Order): CustomType | null {
  for (let i = 0; i < order.columnTypes.length; i++) {
    const place = indexOfName(fieldNames(order), order.columnTypes[i].columnName);
    if (place >= 0 && order.fields[place] === field) return order.columnTypes[i];
  }
  return null;
}

function isToBeSized(field: DataField, order: Order): bool {
  const isExempt = field.layout!.type.isNumber && !order.options.sizesNumbers;
  // Kinetica cannot widen a key later.
  const isKey =
    order.options.speaksKinetica && indexOfName(order.keyNames.concat(order.shardKeyNames), field.name) >= 0;
  return order.options.flag("rightSize") && !isExempt && !isKey && !givenType(field, order);
}

function wantedFor(field: DataField): Wanted {
  const wanted = new Wanted(field.layout!.type);
  wanted.depth = field.layout!.depth;
  return wanted;
}

function nameProblem(name: string, writer: Writer): string {
  if (name == "" || name.includes("\0")) return "is no name for a column";
  return writer.isTooLong(name) ? "is a longer name than the database keeps" : writer.whyBadColumnName(name);
}

/** Adds a pair whose column is to be created. Gives null after a fault. */
export function addNewColumn(
  mapping: Mapping,
  field: DataField,
  isKey: bool,
  order: Order,
  writer: Writer,
): Pair | null {
  const given = givenType(field, order);
  const wanted = given ? new Wanted(given.type) : wantedFor(field);
  wanted.isKey = isKey;
  wanted.length = given ? given.length : 0;
  wanted.isPadded = given !== null && given.isPadded;
  const slot = writer.newSlot(wanted);
  const problem = nameProblem(field.name, writer);
  if (problem != "") {
    mapping.fault(field.name, problem);
  } else if (!slot) {
    mapping.fault(field.name, `is ${field.typeText}, which ${writer.dialect.name} has no type for`);
  } else if (fitOf(field.layout!, slot.shape, writer.isSpark) == Fit.Never) {
    mapping.fault(
      field.name,
      `is ${field.typeText}, which cannot become the ${slot.declared} of createTableColumnTypes`,
    );
  } else {
    slot.name = field.name;
    slot.reference = writer.quote(field.name);
    slot.nullable = field.nullable && !isKey;
    slot.isInPrimaryKey = isKey;
    const pair = new Pair(field, slot);
    const isSized = isToBeSized(field, order) && canBeSized(wanted);
    if (isSized || writer.needsExtent(wanted)) pair.pending = Pending.Size;
    pair.wanted = wanted;
    mapping.pairs.push(pair);
    return pair;
  }
  return null;
}

export function settleSize(pair: Pair, extent: Extent, order: Order, writer: Writer): void {
  const wanted = pair.wanted!;
  wanted.extent = extent;
  if (isToBeSized(pair.field, order)) rightSize(wanted, extent, writer);
  pair.slot = writer.newSlot(wanted)!.inPlaceOf(pair.slot);
}

function checkGivenNames(order: Order): void {
  const names = fieldNames(order);
  for (let i = 0; i < order.columnTypes.length; i++) {
    const name = order.columnTypes[i].columnName;
    if (indexOfName(names, name) >= 0) continue;
    const advice = suggestion(name, names, "columns");
    fail(COLUMN_NOT_FOUND, `the data has no column ${quoted(name)}, which createTableColumnTypes names. ${advice}`);
  }
}

export function faultIfUnwritable(mapping: Mapping, field: DataField): bool {
  if (!field.layout)
    mapping.fault(field.name, `is ${field.typeText}, which cannot be written: turn it into text or JSON`);
  return !field.layout;
}

/** The columns of a new table. The keys of an upsert become its primary key. */
export function mapToNewTable(order: Order, writer: Writer): Mapping {
  const mapping = new Mapping();
  const seen = new Set<string>();
  const keys: i32[] = [];
  for (let i = 0; i < order.keyNames.length; i++) keys.push(indexOfName(fieldNames(order), order.keyNames[i]));
  checkGivenNames(order);
  for (let i = 0; i < order.fields.length; i++) {
    const field = order.fields[i];
    const name = writer.namesIgnoreCase ? lowerCase(field.name) : field.name;
    if (seen.has(name)) mapping.fault(field.name, "occurs twice in the data");
    else if (!faultIfUnwritable(mapping, field)) addNewColumn(mapping, field, keys.includes(i), order, writer);
    seen.add(name);
  }
  return mapping;
}
