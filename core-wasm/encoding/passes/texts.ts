import { noteGarbage } from "../../boundary/garbage";
import { Scratch } from "../../codecs/scratch";
import { failed } from "../../errors/failure";
import { DataType, TypeId } from "../../types/data-type";
import { ByteCursor, isAscii } from "../../values/bytes";
import { hexValue, lowerCase } from "../../values/characters";
import { shortestDecimal, shortestText } from "../../values/float-text";
import { Moment } from "../../values/moment";
import { NumberText } from "../../values/number-text";
import { LONGEST_TEXT, putAsText, putString } from "../text";
import { Values } from "../values";
import { tooManyDigits } from "./checks";
import { Conversion, Destination } from "./pass";

const UUID_BYTES = 16;
const UUID_DASHES = [8, 13, 18, 23];

const cursor = new ByteCursor();
const moment = new Moment();

/** A conversion whose values are text or bytes. */
abstract class ToBytes extends Conversion {
  private readonly offsets: Scratch = new Scratch();
  private used: i32 = 0;

  constructor(destination: Destination, id: TypeId = TypeId.Text) {
    super(destination, new DataType(id));
  }

  /** Writes a value at `room`, and returns the place after it. */
  protected abstract put(input: Values, index: i32): i32;

  run(input: Values): Values {
    const offsets = this.offsets.reserve((input.length + 1) * 4);
    this.prepare(input, 0);
    this.used = 0;
    store<i32>(offsets, 0);
    for (let i = 0; i < input.length; i++) {
      if (!input.isNull(i) && !failed()) this.used = this.put(input, i) - this.data.place;
      store<i32>(offsets + (i << 2), this.used, 4);
    }
    this.output.offsets = offsets;
    this.output.data = this.data.place;
    return this.output;
  }

  free(): void {
    super.free();
    this.offsets.free();
  }

  protected room(length: i32): i32 {
    return this.data.reserve(this.used + length) + this.used;
  }

  protected putText(text: string): i32 {
    return putString(this.room(text.length), text);
  }
}

export class ToText extends ToBytes {
  protected put(input: Values, index: i32): i32 {
    if (input.type.isFloat) return this.putText(shortestText(input.float(index), input.type.id == TypeId.Float32));
    const trims = this.destination.shape.wire == "trimmed";
    return putAsText(this.room(LONGEST_TEXT), input, index, trims);
  }
}

/** Floats or text for a decimal column, which may have any number of digits. */
export class ToNumberText extends ToBytes {
  protected put(input: Values, index: i32): i32 {
    const shape = this.destination.shape;
    noteGarbage();
    const isFloat = input.type.isFloat;
    const text = isFloat ? input.float(index).toString() : input.text(index);
    const isFiniteFloat = isFloat && isFinite(input.float(index));
    const number = isFiniteFloat
      ? shortestDecimal(input.float(index), input.type.id == TypeId.Float32)
      : NumberText.parse(text);
    if (!number) {
      const isHeld = text == "NaN" ? shape.holdsNaN : ["Infinity", "-Infinity"].includes(text) && shape.holdsInfinity;
      if (!isHeld) this.destination.reject(input, index, "it is not a finite number");
      return this.putText(isHeld ? text : "");
    }
    if (number.whole != "" && !number.whole.endsWith("0".repeat(shape.endZeros))) {
      this.destination.reject(input, index, "it would be rounded");
    } else if (!shape.holdsDigits(number.whole.length, number.places)) {
      this.destination.reject(input, index, tooManyDigits(shape, number.whole.length, number.places));
    }
    return this.putText(number.format(isFloat || shape.wire == "trimmed" ? number.places : number.fraction.length));
  }
}

export class ParseUuids extends ToBytes {
  constructor(destination: Destination) {
    super(destination, TypeId.Binary);
  }

  protected put(input: Values, index: i32): i32 {
    const at = this.room(UUID_BYTES);
    const hasDashes = input.size(index) == 2 * UUID_BYTES + UUID_DASHES.length;
    let isValid = hasDashes || input.size(index) == 2 * UUID_BYTES;
    for (let i = 0, read = 0; i < UUID_BYTES && isValid; i++, read += 2) {
      if (hasDashes && UUID_DASHES.includes(read)) isValid = load<u8>(input.start(index) + read++) == 0x2d;
      const high = hexValue(load<u8>(input.start(index) + read));
      const low = hexValue(load<u8>(input.start(index) + read, 1));
      isValid = isValid && high >= 0 && low >= 0;
      store<u8>(at + i, high * 16 + low);
    }
    if (!isValid) this.destination.reject(input, index, "it is not a UUID");
    return at + UUID_BYTES;
  }
}

/** ISO 8601 text. Where the database has them, the infinities become the ends of the 64-bit range. */
export class ParseMoments extends Conversion {
  run(input: Values): Values {
    const target = this.prepare(input, 8);
    for (let i = 0; i < input.length && !failed(); i++) {
      store<i64>(target + (i << 3), input.isNull(i) ? 0 : this.parse(input, i));
    }
    return this.output;
  }

  private parse(input: Values, index: i32): i64 {
    const shape = this.destination.shape;
    const isCalendar = this.output.type.isCalendar;
    cursor.over(input.start(index), input.size(index));
    if (!(isCalendar ? moment.parseTimestamp(cursor) : moment.parseDuration(cursor)))
      return this.infinity(input, index);
    const value = shape.id == TypeId.Date ? moment.days : moment.micros;
    const hasTime = shape.id == TypeId.Date && moment.microsOfDay != 0;
    if (moment.hasZone != (shape.id == TypeId.TimestampTz)) {
      this.destination.reject(input, index, moment.hasZone ? "its zone would be lost" : "it has no zone");
    } else if (moment.cut || hasTime || value % shape.step != 0) {
      this.destination.reject(input, index, "it would be rounded");
    } else if (value < shape.least || value > shape.most) {
      this.destination.reject(input, index, "it is out of range");
    }
    return value;
  }

  private infinity(input: Values, index: i32): i64 {
    noteGarbage();
    const mayBe = this.output.type.isCalendar && this.destination.shape.holdsInfinity;
    const word = mayBe && isAscii(input.start(index), input.size(index)) ? lowerCase(input.text(index)) : "";
    if (word != "infinity" && word != "-infinity") this.destination.reject(input, index, "it is not in ISO 8601 form");
    return word == "infinity" ? i64.MAX_VALUE : i64.MIN_VALUE;
  }
}
