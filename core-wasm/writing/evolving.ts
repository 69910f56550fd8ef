import { Writer } from "../dialects/writer";
import { Extent } from "../encoding/extent";
import { UNLIMITED } from "../encoding/shape";
import { VALUE_UNREPRESENTABLE } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { DataType, TypeId } from "../types/data-type";
import { Fit, holdsExtent } from "./fit";
import { Pair, Pending } from "./pair";
import { textLength, widerForFloats, widerNumber } from "./sizing";
import { Wanted } from "./slot";

function widen(pair: Pair, wanted: Wanted, writer: Writer): void {
  pair.former = pair.slot;
  pair.slot = writer.newSlot(wanted)!.inPlaceOf(pair.slot);
}

/** Loads the column in the data's own type, until its values have been measured. */
export function defer(pair: Pair, pending: Pending, writer: Writer): void {
  pair.pending = pending;
  const wanted = new Wanted(pair.layout.type);
  wanted.mayBeLong = true;
  pair.loaded = writer.newSlot(wanted)!.inPlaceOf(pair.slot);
}

/** Integers and decimals widen a column by their type. A float may be any number, so its values decide, as a text's do. */
export function evolve(pair: Pair, fit: Fit, writer: Writer): void {
  const shape = pair.slot.shape;
  const type = pair.layout.type;
  const isLimited = shape.mostCharacters != UNLIMITED || shape.mostBytes != UNLIMITED;
  const isLimitedText = isLimited && shape.id == TypeId.Text && type.id == TypeId.Text;
  if (isLimitedText || (fit == Fit.Narrow && type.isFloat && !shape.type.isFloat)) {
    defer(pair, Pending.Width, writer);
    return;
  }
  const wider = fit == Fit.Narrow ? widerNumber(shape, type) : null;
  if (!wider) return;
  widen(pair, new Wanted(wider), writer);
  pair.loaded = pair.slot;
}

/** Whether the column keeps the measured numbers when the server converts them. Readies it for that. */
export function takesMeasured(pair: Pair, extent: Extent, writer: Writer): bool {
  const type = pair.layout.type;
  if (!holdsExtent(pair.slot.shape, type, extent)) return false;
  return !type.isFloat || pair.slot.shape.id != TypeId.Decimal || writer.readyForFloats(pair.slot, type, extent);
}

function settleLength(pair: Pair, extent: Extent, writer: Writer): void {
  const shape = pair.slot.shape;
  const characters = writer.lengthOf(extent);
  if (<u32>characters <= <u32>shape.mostCharacters && <u32>extent.bytes <= <u32>shape.mostBytes) return;
  const wanted = new Wanted(new DataType(TypeId.Text));
  wanted.mayBeLong = true;
  const staysSized = shape.mostBytes == UNLIMITED || writer.countsBytes;
  if (staysSized) wanted.length = textLength(characters, writer.longestWidenedText);
  widen(pair, wanted, writer);
}

export function settleWidth(pair: Pair, extent: Extent, table: string, writer: Writer): void {
  if (pair.layout.type.id == TypeId.Text) {
    settleLength(pair, extent, writer);
    return;
  }
  if (takesMeasured(pair, extent, writer)) return;
  const subject = `column ${quoted(pair.slot.name)} of ${table} is ${pair.slot.databaseType}`;
  const wider = widerForFloats(pair.slot.shape, extent);
  if (wider) widen(pair, new Wanted(wider), writer);
  if (wider && (wider.isFloat || takesMeasured(pair, extent, writer))) return;
  fail(VALUE_UNREPRESENTABLE, `${subject}, and no wider type holds both its values and the data's floats. Cast them.`);
}
