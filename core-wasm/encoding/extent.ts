import { Json } from "../json/json";

/** How large a column's values were. */
export class Extent {
  /** The range of its whole numbers. */
  least: i64 = 0;
  most: i64 = 0;
  wholeDigits: i32 = 0;
  places: i32 = 0;
  characters: i32 = 0;
  bytes: i32 = 0;
  hasValues: bool = false;
  /** Whether some number is beyond 64 bits, or is not finite. */
  isHuge: bool = false;
  /** Whether some float needs more than 32 bits. */
  needsDouble: bool = false;
  /** Whether some time lost the digits after its milliseconds. */
  wasCut: bool = false;

  addInteger(value: i64): void {
    this.least = min(this.least, value);
    this.most = max(this.most, value);
  }

  addDigits(wholeDigits: i32, places: i32): void {
    this.wholeDigits = max(this.wholeDigits, wholeDigits);
    this.places = max(this.places, places);
  }

  /** Adds what one task measured. */
  merge(json: Json): void {
    this.addInteger(I64.parseInt(json.getText("least")));
    this.addInteger(I64.parseInt(json.getText("most")));
    this.addDigits(json.getInteger("wholeDigits"), json.getInteger("places"));
    this.characters = max(this.characters, json.getInteger("characters"));
    this.bytes = max(this.bytes, json.getInteger("bytes"));
    this.hasValues = this.hasValues || json.getFlag("hasValues");
    this.isHuge = this.isHuge || json.getFlag("isHuge");
    this.needsDouble = this.needsDouble || json.getFlag("needsDouble");
  }

  toJson(): Json {
    return Json.object()
      .setText("least", this.least.toString())
      .setText("most", this.most.toString())
      .setInteger("wholeDigits", this.wholeDigits)
      .setInteger("places", this.places)
      .setInteger("characters", this.characters)
      .setInteger("bytes", this.bytes)
      .setFlag("hasValues", this.hasValues)
      .setFlag("isHuge", this.isHuge)
      .setFlag("needsDouble", this.needsDouble)
      .setFlag("wasCut", this.wasCut);
  }
}
