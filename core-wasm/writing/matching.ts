import { Writer } from "../dialects/writer";
import { Layout } from "../encoding/layout";
import { Shape } from "../encoding/shape";
import { counted, nearest, quoted } from "../errors/wording";
import { indexOfName } from "../types/column";
import { TypeId } from "../types/data-type";
import { lowerCase } from "../values/characters";
import { defer, evolve } from "./evolving";
import { Fit, fitOf } from "./fit";
import { becomesMilliseconds, isMilliseconds, isNarrowing } from "./merging";
import { addNewColumn, faultIfUnwritable } from "./new-columns";
import { DataField, Order } from "./order";
import { Mapping, Pair, Pending } from "./pair";
import { Filling, Slot } from "./slot";
import { Target } from "./target";

export function slotNames(slots: Slot[]): string[] {
  return slots.map<string>((slot) => slot.name);
}

/** The data may have every column, or leave out those that the server computes, or also those that it numbers. */
function slotsByPosition(slots: Slot[], count: i32): Slot[] {
  if (slots.length <= count) return slots;
  const stored = slots.filter((slot) => slot.filling != Filling.Computed);
  const given = stored.filter((slot) => slot.filling != Filling.Identity);
  return stored.length == count ? stored : given.length == count ? given : slots;
}

function canBeCleared(slot: Slot): bool {
  return slot.nullable && slot.filling != Filling.Computed && slot.filling != Filling.Identity;
}

/** Pairs the data's columns with those of a table that exists. */
export class Matcher {
  private readonly mapping: Mapping = new Mapping();
  private readonly taken: Set<string> = new Set();
  private readonly evolves: bool;

  /** `mayReplace` is for an overwrite that makes a new table if this one does not suit the data. */
  constructor(
    private readonly order: Order,
    private readonly target: Target,
    private readonly writer: Writer,
    private readonly mayReplace: bool,
  ) {
    this.evolves = order.options.flag("evolve") && !target.isView;
  }

  match(): Mapping {
    if (this.order.byPosition) this.matchByPosition();
    else this.matchByName();
    const slots = this.target.slots;
    for (let i = 0; i < slots.length; i++) {
      if (this.taken.has(slots[i].name)) continue;
      // An upsert needs it only for a row that turns out to be new.
      if (slots[i].isRequired && (!this.order.isUpsert || this.order.replacesRows))
        this.mapping.fault(slots[i].name, "is NOT NULL, has no default, and is not in the data");
      slots[i].isCleared = this.order.replacesRows && canBeCleared(slots[i]);
      if (slots[i].filling == Filling.None && !this.evolves) this.mapping.isUnlike = true;
    }
    if (this.mapping.faults.length > 0) this.mapping.isUnlike = true;
    // A new table would lack the columns that were not sent.
    for (let i = 0; i < this.mapping.pairs.length && this.mayReplace && this.mapping.leftOut.length == 0; i++) {
      this.deferFit(this.mapping.pairs[i]);
    }
    return this.mapping;
  }

  private matchByPosition(): void {
    const fields = this.order.fields;
    const slots = slotsByPosition(this.target.slots, fields.length);
    for (let i = 0; i < fields.length; i++) {
      if (i < slots.length) this.pair(fields[i], slots[i]);
      else this.addColumn(fields[i]);
    }
    if (slots.length <= fields.length) return;
    const counts = `the data has ${counted(fields.length, "column")} and the table ${slots.length}`;
    this.mapping.faults.push(`${counts}, and by position they must agree`);
  }

  /** Exact names go first, so that with "v" and "V" each finds its own. */
  private matchByName(): void {
    const fields = this.order.fields;
    const names = slotNames(this.target.slots);
    for (let i = 0; i < fields.length; i++) {
      const place = indexOfName(names, fields[i].name);
      const isOthers = place >= 0 && names[place] != fields[i].name && this.hasField(names[place]);
      if (place < 0 || (isOthers && !this.writer.namesIgnoreCase)) this.addColumn(fields[i]);
      else this.pair(fields[i], this.target.slots[place]);
    }
  }

  private hasField(name: string): bool {
    for (let i = 0; i < this.order.fields.length; i++) {
      if (this.order.fields[i].name == name) return true;
    }
    return false;
  }

  private addColumn(field: DataField): void {
    const names = slotNames(this.target.slots);
    const name = this.writer.namesIgnoreCase ? lowerCase(field.name) : field.name;
    if (!this.evolves && this.order.options.mergesSchemas && !this.order.byPosition) {
      this.mapping.unmatched.push(field.name);
    } else if (!this.evolves) {
      const option = this.order.options.speaksKinetica ? "table.append_new_columns" : "evolve";
      const close = nearest(field.name, names);
      const hint = close == "" ? `${option}=true would add it` : `did you mean ${quoted(close)}?`;
      this.mapping.fault(field.name, `is not in the table (${hint})`);
    } else if (this.taken.has(name) || (indexOfName(names, name) >= 0 && this.order.byPosition)) {
      this.mapping.fault(field.name, "cannot be added, as its name is taken");
    } else if (!faultIfUnwritable(this.mapping, field)) {
      const pair = addNewColumn(this.mapping, field, false, this.order, this.writer);
      this.taken.add(name);
      if (!pair) return;
      pair.isAdded = true;
      pair.slot.nullable = true;
    }
  }

  private pair(field: DataField, own: Slot): void {
    const mapping = this.mapping;
    const wasTaken = this.taken.has(own.name);
    this.taken.add(own.name);
    if (wasTaken) mapping.fault(field.name, `goes to ${quoted(own.name)}, as another column of the data does`);
    if (own.filling == Filling.Computed) mapping.leftOut.push(own.name);
    if (wasTaken || own.filling == Filling.Computed || faultIfUnwritable(mapping, field)) return;
    const slot = this.writer.adapt(own, field.layout!);
    const fit = slot ? fitOf(field.layout!, slot.shape, this.writer.isSpark) : Fit.Never;
    const merges = this.order.options.mergesSchemas;
    const isInstant = this.order.options.speaksKinetica && slot !== null && isMilliseconds(field.layout!, slot!.shape);
    if (slot && (isInstant || (merges && becomesMilliseconds(field.layout!, slot.shape)))) {
      mapping.pairs.push(new Pair(field, slot));
      return;
    }
    if (fit == Fit.Never && slot && this.parses(field.layout!, slot.shape)) {
      mapping.pairs.push(new Pair(field, slot));
      mapping.isUnlike = true;
      return;
    }
    if (fit == Fit.Never) {
      mapping.fault(own.name, `is ${own.databaseType}, which cannot take the data's ${field.typeText}`);
      return;
    }
    const pair = new Pair(field, slot!);
    mapping.pairs.push(pair);
    if (fit == Fit.Loose && !own.isSpecial) mapping.isUnlike = true;
    if (this.evolves && own.canWiden && !own.isSpecial && !slot!.shape.isList) evolve(pair, fit, this.writer);
    if (merges && isNarrowing(pair, fit)) {
      mapping.fault(own.name, `is ${own.databaseType}, which is narrower than the data's ${field.typeText}`);
    }
  }

  private parses(layout: Layout, shape: Shape): bool {
    const isText = layout.type.id == TypeId.Text && layout.depth == 0;
    return this.writer.parsesText && isText && !shape.isList && shape.id <= TypeId.Float64;
  }

  /** Python's integers are all 64-bit and JavaScript's all floats, so the values decide, and not their type. */
  private deferFit(pair: Pair): void {
    const isNarrow = fitOf(pair.layout, pair.slot.shape, this.writer.isSpark) == Fit.Narrow;
    if (!isNarrow || pair.layout.depth > 0 || pair.slot.isSpecial || pair.isAdded || this.evolves) return;
    defer(pair, Pending.Fit, this.writer);
  }
}
