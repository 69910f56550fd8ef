import { OPTION_INVALID, OPTION_UNSUPPORTED, SCHEMA_MISMATCH } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { listed } from "../../errors/wording";
import { keySlots } from "../../spreading/agreement";
import { slotNames } from "../../writing/matching";
import { finalSlots, Pair } from "../../writing/pair";
import { Filling, Slot } from "../../writing/slot";
import { missingSlots } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { APPENDED, UPSERTED, WritePlan } from "../../writing/write-plan";
import { hasProperty, isOfKind } from "./kinetica-catalog";

/** The table as it is once the write has ended: its columns, its keys, and how it is spread. */
export class TableLayout {
  constructor(private readonly plan: WritePlan) {}

  /** The table whose definition holds: the target that is kept, or the template. Null if it comes from the data. */
  get model(): Target | null {
    if (this.plan.template) return this.plan.template;
    if (this.plan.makesTable) return null;
    return this.plan.target;
  }

  get isReplicated(): bool {
    const model = this.model;
    const isAsked = this.plan.makesTable && this.plan.order.options.flag("table.is_replicated");
    return isAsked || (model !== null && isOfKind(model.facts, "REPLICATED"));
  }

  /** In the table's order. */
  get slots(): Slot[] {
    const model = this.model;
    if (!model) return finalSlots(this.plan.pairs);
    const slots: Slot[] = [];
    for (let i = 0; i < model.slots.length; i++) {
      const pair = this.pairOf(model.slots[i]);
      slots.push(pair ? pair.slot : model.slots[i]);
    }
    return slots.concat(finalSlots(this.plan.pairs.filter((pair) => pair.isAdded)));
  }

  get primaryKey(): Slot[] {
    return this.slots.filter((slot) => slot.isInPrimaryKey);
  }

  /** The columns that are declared as such. */
  get shardKey(): Slot[] {
    if (this.isReplicated) return [];
    if (this.model) return this.slots.filter((slot) => hasProperty(slot.facts, "shard_key"));
    const names = slotNames(keySlots(this.plan, this.plan.order.shardKeyNames, "shard"));
    const slots = this.slots;
    const key: Slot[] = [];
    for (let i = 0; i < slots.length; i++) {
      if (names.includes(slots[i].name)) key.push(slots[i]);
    }
    return key;
  }

  /** The columns that place a row. */
  get placingKey(): Slot[] {
    return this.isReplicated || this.shardKey.length > 0 ? this.shardKey : this.primaryKey;
  }

  /** Whether a row that is updated keeps nothing of its own. */
  get replacesWholeRows(): bool {
    return this.plan.order.replacesRows || this.pairsOf(this.slots).length == this.slots.length;
  }

  /** Whether records can go into the target as they are, and in any order. */
  get takesRecords(): bool {
    const plan = this.plan;
    const slots = this.slots;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i].filling == Filling.Default && !this.pairOf(slots[i])) return false;
    }
    const isPlain = !plan.isMeasured && !plan.pairs.some((pair) => pair.changesTable);
    return isPlain && (plan.action == APPENDED || (plan.action == UPSERTED && this.replacesWholeRows));
  }

  pairOf(slot: Slot): Pair | null {
    for (let i = 0; i < this.plan.pairs.length; i++) {
      if (this.plan.pairs[i].slot.name == slot.name) return this.plan.pairs[i];
    }
    return null;
  }

  /** Those of the columns that the data has. */
  pairsOf(slots: Slot[]): Pair[] {
    const pairs: Pair[] = [];
    for (let i = 0; i < slots.length; i++) {
      const pair = this.pairOf(slots[i]);
      if (pair) pairs.push(pair);
    }
    return pairs;
  }

  /** The API's name for a table beside the target. */
  nameBeside(table: string): string {
    const schema = this.plan.writer.schemaOf(this.plan.target);
    return schema == "" ? table : `${schema}.${table}`;
  }

  /** Refuses early what the server would refuse after the load, or would get wrong. */
  check(): void {
    const plan = this.plan;
    const label = plan.order.label;
    const isUpsert = plan.action == UPSERTED;
    const asksForUpdates = plan.action == APPENDED && plan.order.options.flag("table.update_on_existing_pk");
    const isOnPrimaryKey =
      plan.keys.length == this.primaryKey.length && plan.keys.every((key) => key.slot.isInPrimaryKey);
    if (plan.target.isView) {
      fail(OPTION_UNSUPPORTED, `${label} is a view, which Kinetica does not write to. Name its table.`);
    } else if (asksForUpdates && this.slots.some((slot) => hasProperty(slot.facts, "soft_primary_key"))) {
      fail(
        OPTION_UNSUPPORTED,
        `${label} has a soft primary key, by which rows cannot be updated. Append, or truncate.`,
      );
    } else if (isUpsert && !isOnPrimaryKey) {
      fail(OPTION_UNSUPPORTED, `Kinetica updates rows of ${label} only by its primary key. Set upsert=true.`);
    } else if (isUpsert && missingSlots(plan).length > 0) {
      const names = listed(slotNames(missingSlots(plan)));
      fail(SCHEMA_MISMATCH, `the data lacks ${names}, which a new row of ${label} must have. Add those columns.`);
    } else if (plan.makesTable && this.isReplicated && plan.order.asksForShards) {
      fail(OPTION_INVALID, "table.is_replicated and shard are given together. Give one of them.");
    }
  }
}
