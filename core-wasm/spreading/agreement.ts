import { COLUMN_NOT_FOUND, OPTION_INVALID, OPTION_UNSUPPORTED, SHARDS_DIFFER } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { listed, quoted, suggestion } from "../errors/wording";
import { Json } from "../json/json";
import { stringifyJson } from "../json/stringify";
import { Rule } from "../routing/rule";
import { indexOfName } from "../types/column";
import { slotNames } from "../writing/matching";
import { finalSlots, Pair } from "../writing/pair";
import { Slot } from "../writing/slot";
import { WritePlan } from "../writing/write-plan";

// A row is encoded once, before its shard is known. So the shards must take the same columns in the same way.

export function findSlot(slots: Slot[], name: string): Slot | null {
  const place = slotNames(slots).indexOf(name);
  return place >= 0 ? slots[place] : null;
}

function describe(slot: Slot | null): string {
  return slot ? `is ${slot.databaseType}` : "is missing";
}

function whereIs(plan: WritePlan): string {
  return plan.target.isSharded ? "on the coordinator" : `in ${plan.target.name} on ${plan.writer.endpoint.name}`;
}

function differ(first: WritePlan, other: WritePlan, name: string, here: string, there: string): void {
  const problem = `column ${quoted(name)} ${here} ${whereIs(first)} and ${there} ${whereIs(other)}`;
  fail(SHARDS_DIFFER, `${problem}. Nothing was written. Make the shards alike.`);
}

/** With `mayHaveMore`, `other` may have columns that `first` lacks. */
export function requireSameColumns(first: WritePlan, other: WritePlan, mayHaveMore: bool): void {
  const all = mayHaveMore ? first.target.slots : first.target.slots.concat(other.target.slots);
  // Where ALTER commits at once, a failed evolve may have reached only some shards. Running it again mends that.
  const evolves = first.writer.commitsAtAlter && first.order.options.flag("evolve");
  const evolved = evolves ? first.order.fields.map<string>((field) => field.name) : new Array<string>();
  for (let i = 0; i < all.length && !failed(); i++) {
    if (indexOfName(evolved, all[i].name) >= 0) continue;
    const here = describe(findSlot(first.target.slots, all[i].name));
    const there = describe(findSlot(other.target.slots, all[i].name));
    if (here != there) differ(first, other, all[i].name, here, there);
  }
}

function shapeText(pair: Pair): string {
  // The coordinator's plan does not know the primary key of an upsert, whose NULLs are refused.
  return stringifyJson(
    pair.loaded.shape.toJson().set("passesNull", Json.boolean(true)).setInteger("pending", pair.pending),
  );
}

export function requireSamePairs(first: WritePlan, other: WritePlan): void {
  for (let i = 0; i < max(first.pairs.length, other.pairs.length) && !failed(); i++) {
    const name = (i < first.pairs.length ? first : other).pairs[i].slot.name;
    if (i >= min(first.pairs.length, other.pairs.length) || other.pairs[i].slot.name != name) {
      differ(first, other, name, "is in one place or role", "in another");
    } else if (shapeText(first.pairs[i]) != shapeText(other.pairs[i])) {
      differ(first, other, name, "holds some values", "others");
    }
  }
}

export function requireSameKeys(first: WritePlan, other: WritePlan): void {
  for (let i = 0; i < first.pairs.length && !failed(); i++) {
    const isKey = first.pairs[i].isKey;
    if (isKey == other.pairs[i].isKey) continue;
    differ(
      first,
      other,
      first.pairs[i].slot.name,
      `is${isKey ? "" : " not"} in the primary key`,
      `is${isKey ? " not" : ""}`,
    );
  }
}

/** The columns that `names` stand for. `source` says where they are from, as in "shard". */
export function keySlots(plan: WritePlan, names: string[], source: string): Slot[] {
  const slots = finalSlots(plan.pairs);
  const keys: Slot[] = [];
  for (let i = 0; i < names.length && !failed(); i++) {
    const place = indexOfName(slotNames(slots), names[i]);
    if (place < 0) {
      const advice = suggestion(names[i], slotNames(slots), "columns");
      fail(COLUMN_NOT_FOUND, `the data has no column ${quoted(names[i])}, which ${source} names. ${advice}`);
    } else if (keys.includes(slots[place])) {
      fail(OPTION_INVALID, `${source} names ${quoted(names[i])} twice. Name it once.`);
    } else if (slots[place].shape.isList) {
      fail(
        OPTION_INVALID,
        `${source} names ${quoted(names[i])}, and rows cannot be spread by a list. Name another column.`,
      );
    } else {
      keys.push(slots[place]);
    }
  }
  return keys;
}

/** A row is looked for only on the shard that its new values belong to. */
export function requireUpsertToFindShard(plan: WritePlan, rule: Rule): void {
  if (!plan.order.isUpsert) return;
  const label = plan.order.label;
  const keys = slotNames(finalSlots(plan.keys));
  const columns = rule.columns;
  if (columns.length == 0) {
    const advice = "If it was spread by columns, name them in shard. Otherwise overwrite it with shard set to the key.";
    fail(
      OPTION_UNSUPPORTED,
      `an upsert cannot tell which shard of ${label} has a row, as it has no shard key. ${advice}`,
    );
  }
  for (let i = 0; i < columns.length; i++) {
    if (keys.includes(columns[i])) continue;
    const problem = `${label} is sharded by ${listed(columns)}, so an upsert on ${listed(keys)} could miss a row on another shard`;
    fail(OPTION_UNSUPPORTED, `${problem}. Add ${quoted(columns[i])} to the columns of upsert.`);
  }
}

/** `columns` are those that the table is sharded by. */
export function warnIfKeyIsUnused(plan: WritePlan, columns: string[]): void {
  const order = plan.order;
  const names = order.shardKeyNames;
  let isSame = names.length == columns.length;
  for (let i = 0; i < names.length && isSame; i++) isSame = indexOfName(columns, names[i]) == i;
  if (!order.options.has("shard") || (order.asksForShards && isSame)) return;
  const key = columns.length == 0 ? "a system key" : listed(columns);
  plan.writer.settings.warn(`shard is not used: it describes a new table, and ${order.label} is sharded by ${key}.`);
}
