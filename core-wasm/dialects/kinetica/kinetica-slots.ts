import { Shape } from "../../encoding/shape";
import { Json } from "../../json/json";
import { ColumnType } from "../../kinetica-api/column-type";
import { DataType, TypeId } from "../../types/data-type";
import { splitWords } from "../../values/characters";
import { textLength } from "../../writing/sizing";
import { Filling, Slot, Wanted } from "../../writing/slot";
import { hasProperty, typeOfRow } from "./kinetica-catalog";
import { FIRST_DAY, LAST_DAY } from "./kinetica-pushdown";

export const LONGEST_CHAR = 256;
const MOST_DIGITS = 27;
const MOST_PLACES = 18;
/** A decimal that is too wide gives up places down to so many, and then whole digits. */
const FEWEST_PLACES = 9;

// In the order of TypeId, up to Duration.
const NEW_TYPES = splitWords("int8 int8 int16 int long float double string bytes date time datetime timestamp string");
/** The properties of a column that its definition can repeat. */
const KEPT_PROPERTIES = splitWords("dict text_search init_with_now init_with_uuid update_with_now");

/** A slot that knows its type in the API's words. */
class KineticaSlot extends Slot {
  constructor(readonly type: ColumnType) {
    super(shapeOf(type), type.sql);
    this.databaseType = type.sql.toLowerCase();
  }
}

export function typeOfSlot(slot: Slot): ColumnType {
  return (slot as KineticaSlot).type;
}

function shapeOf(type: ColumnType): Shape {
  const read = type.dataType;
  const shape = new Shape(read.id, read.id == TypeId.Decimal ? "trimmed" : "");
  if (read.id == TypeId.Decimal) shape.withDigits(read.precision - read.scale, read.scale).finiteOnly();
  if (read.isCalendar) shape.betweenDays(FIRST_DAY, LAST_DAY).finiteOnly();
  shape.cutsToMilliseconds = read.isTimestamp || read.id == TypeId.Time;
  if (type.width > 0) shape.mostBytes = type.width;
  // A column of limited length is padded with them, and any other may yet be given such a length.
  shape.holdsZeroCharacter = false;
  return shape;
}

function decimalName(type: DataType): string {
  const wholeDigits = type.precision - type.scale;
  const places = min(min(type.scale, MOST_PLACES), max(MOST_DIGITS - wholeDigits, FEWEST_PLACES));
  return `decimal(${min(wholeDigits + places, MOST_DIGITS)},${places})`;
}

export function newKineticaSlot(wanted: Wanted): Slot | null {
  const type = wanted.type;
  if (wanted.depth > 0) return null;
  const width = type.id == TypeId.Text && wanted.length > 0 ? textLength(wanted.length, LONGEST_CHAR) : 0;
  const name = type.id == TypeId.Decimal ? decimalName(type) : width > 0 ? `char${width}` : NEW_TYPES[type.id];
  return new KineticaSlot(new ColumnType(name));
}

/** Maps one row of a table's description. */
export function describedKineticaSlot(row: Json): Slot {
  const type = typeOfRow(row);
  const slot = new KineticaSlot(type);
  slot.name = row.getText("name");
  slot.nullable = row.getFlag("nullable");
  slot.shape.passesNull = slot.nullable;
  slot.isInPrimaryKey = hasProperty(row, "primary_key");
  slot.canWiden = !slot.isInPrimaryKey && !hasProperty(row, "shard_key");
  slot.isSpecial = slot.shape.type.isBytes && !type.isPlainText && type.family != "bytes";
  if (hasProperty(row, "init_with_now") || hasProperty(row, "init_with_uuid")) slot.filling = Filling.Default;
  slot.facts = row;
  return slot;
}

/** A dictionary needs values of a fixed width that are no fractions. */
function canKeep(property: string, type: ColumnType): bool {
  return property != "dict" || (type.family != "string" && !type.dataType.isFloat);
}

/** Its type with the properties that it has, and NOT NULL. */
export function definitionOf(slot: Slot): string {
  const declared = slot.declared;
  const kept: string[] = [];
  for (let i = 0; i < KEPT_PROPERTIES.length; i++) {
    const property = KEPT_PROPERTIES[i];
    if (hasProperty(slot.facts, property) && canKeep(property, typeOfSlot(slot))) kept.push(property.toUpperCase());
  }
  const opening = declared.endsWith(")") ? `${declared.slice(0, -1)}, ` : `${declared}(`;
  return (kept.length == 0 ? declared : `${opening}${kept.join(", ")})`) + (slot.nullable ? "" : " NOT NULL");
}
