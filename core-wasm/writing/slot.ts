import { Extent } from "../encoding/extent";
import { Shape } from "../encoding/shape";
import { Json, JSON_NULL } from "../json/json";
import { DataType } from "../types/data-type";

/** What the server does with a column that an INSERT leaves out. */
export enum Filling {
  /** It puts NULL there. */
  None,
  Default,
  /** It numbers the rows, and takes given numbers too. */
  Identity,
  /** It works the value out, and takes none. */
  Computed,
  Unknown,
}

/** A column of a table, as a place for values. */
export class Slot {
  name: string = "";
  /** Its quoted name. */
  reference: string = "";
  databaseType: string;
  nullable: bool = true;
  filling: Filling = Filling.None;
  /** The SQL of its default, or of what computes it, where the catalog gives that. */
  formula: string = "";
  /** How an identity counts. */
  firstNumber: i32 = 1;
  stride: i32 = 1;
  isInPrimaryKey: bool = false;
  /** Whether an update sets it to NULL, as the data lacks it. */
  isCleared: bool = false;
  /** Whether `evolve` may give it a wider type. */
  canWiden: bool = true;
  /** Whether its type means more than its range, so that an overwrite never gives it up for a wider one. */
  isSpecial: bool = false;
  /** Turns a value of the type `declared` into one of the column's own. "" if they are alike. */
  cast: string = "";
  /** Follows the type in a working table, so that keys compare there as in the table. */
  collation: string = "";
  /** The catalog's row about it, for the dialect's own later use. */
  facts: Json = JSON_NULL;

  /** `declared` is its type in a table that Shardwise creates. */
  constructor(
    readonly shape: Shape,
    public declared: string,
  ) {
    this.databaseType = declared;
  }

  get isRequired(): bool {
    return !this.nullable && this.filling == Filling.None;
  }

  /** Takes the place of another slot, with this one's type. */
  inPlaceOf(other: Slot): Slot {
    this.name = other.name;
    this.reference = other.reference;
    this.nullable = other.nullable;
    this.filling = other.filling;
    this.isInPrimaryKey = other.isInPrimaryKey;
    this.collation = this.shape.id == other.shape.id ? other.collation : "";
    this.facts = other.facts;
    this.shape.passesNull = other.shape.passesNull;
    return this;
  }

  /** Its value in the working table that has this alias. */
  valueIn(alias: string, isCast: bool = true): string {
    if (this.isCleared) return "NULL";
    const reference = `${alias}.${this.reference}`;
    return isCast ? reference + this.cast : reference;
  }
}

export function slotReferences(slots: Slot[]): string {
  return slots.map<string>((slot) => slot.reference).join(", ");
}

/** A column that is to be created, before a dialect has named its type. */
export class Wanted {
  /** How many lists are around each value. */
  depth: i32 = 0;
  /** The most characters of a text, or 0. */
  length: i32 = 0;
  isPadded: bool = false;
  isKey: bool = false;
  /** Whether it holds texts until they have been measured, or ones too long to be sized. */
  mayBeLong: bool = false;
  /** Null until the data has been measured. */
  extent: Extent | null = null;

  constructor(public type: DataType) {}

  get textType(): string {
    return `${this.isPadded ? "CHAR" : "VARCHAR"}(${this.length})`;
  }

  get decimalType(): string {
    return `DECIMAL(${this.type.precision},${this.type.scale})`;
  }
}
