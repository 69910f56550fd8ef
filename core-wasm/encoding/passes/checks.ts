import { noteGarbage } from "../../boundary/garbage";
import { failed } from "../../errors/failure";
import { counted, listed } from "../../errors/wording";
import { TypeId } from "../../types/data-type";
import { characterCount, hasZeroByte, isAscii, isContinuationByte, isUtf8 } from "../../values/bytes";
import { isNumberText } from "../../values/decimal";
import { Digits } from "../digits";
import { Shape, UNLIMITED } from "../shape";
import { Values } from "../values";
import { Pass } from "./pass";

// Databases round, cut and pad many values without a word, so each is checked before it is sent.

const digits = new Digits();

/** Why the shape cannot hold a number with so many digits. */
export function tooManyDigits(shape: Shape, wholeDigits: i32, places: i32): string {
  if (shape.wholeDigits != UNLIMITED && wholeDigits > shape.wholeDigits) return "it is out of range";
  return shape.places != UNLIMITED && places > shape.places
    ? "it would be rounded"
    : "it has more digits than are kept";
}

export class CheckRange extends Pass {
  run(values: Values): Values {
    const least = this.destination.shape.least;
    const most = this.destination.shape.most;
    const data = values.data;
    for (let i = 0, count = values.length; i < count; i++) {
      const value = load<i64>(data + (i << 3));
      if ((value < least || value > most) && !values.isNull(i))
        this.destination.reject(values, i, "it is out of range");
    }
    return values;
  }
}

export class CheckStep extends Pass {
  run(values: Values): Values {
    const step = this.destination.shape.step;
    for (let i = 0; i < values.length; i++) {
      if (values.integer(i) % step == 0 || values.isNull(i)) continue;
      this.destination.reject(values, i, "its fraction of a second would be rounded");
    }
    return values;
  }
}

export class CheckFloats extends Pass {
  run(values: Values): Values {
    const shape = this.destination.shape;
    for (let i = 0; i < values.length; i++) {
      const value = values.float(i);
      if (values.isNull(i)) continue;
      if (isNaN(value) ? !shape.holdsNaN : !isFinite(value) && !shape.holdsInfinity) {
        this.destination.reject(values, i, "the database has no such number");
      } else if (shape.id == TypeId.Float32 && <f64>(<f32>value) != value && !isNaN(value)) {
        this.destination.reject(values, i, "it would be rounded to 32 bits");
      }
    }
    return values;
  }
}

export class CheckDecimals extends Pass {
  run(values: Values): Values {
    const shape = this.destination.shape;
    for (let i = 0; i < values.length; i++) {
      if (values.isNull(i)) continue;
      const wholeDigits = digits.load(values.decimalPlace(i), values.type.scale).wholeDigits;
      if (shape.holdsDigits(wholeDigits, digits.places)) continue;
      this.destination.reject(values, i, tooManyDigits(shape, wholeDigits, digits.places));
    }
    return values;
  }
}

/** Checks them as one text, in which no value may start within a character. */
function areAllUtf8(values: Values): bool {
  const first = values.start(0);
  const end = first + values.totalSize;
  if (isAscii(first, end - first)) return true;
  for (let i = 1; i < values.length; i++) {
    if (values.start(i) < end && isContinuationByte(values.start(i))) return false;
  }
  return isUtf8(first, end - first);
}

export class CheckEncoding extends Pass {
  run(values: Values): Values {
    const refusesZero = !this.destination.shape.holdsZeroCharacter;
    if (areAllUtf8(values) && !(refusesZero && hasZeroByte(values.start(0), values.totalSize))) return values;
    for (let i = 0; i < values.length; i++) {
      if (values.isNull(i)) continue;
      if (!isUtf8(values.start(i), values.size(i))) {
        this.destination.reject(values, i, "it is not valid UTF-8");
      } else if (refusesZero && hasZeroByte(values.start(i), values.size(i))) {
        this.destination.reject(values, i, "it has a zero character (U+0000), which the database cannot store in text");
      }
    }
    return values;
  }
}

export class CheckLengths extends Pass {
  run(values: Values): Values {
    const shape = this.destination.shape;
    // As an unsigned number, UNLIMITED is above any length.
    const certain: u32 = shape.needsAllBytes ? 0 : min<u32>(<u32>shape.mostCharacters, <u32>shape.mostBytes);
    for (let i = 0, count = values.length; i < count; i++) {
      if (<u32>values.size(i) >= certain && !values.isNull(i)) this.check(values, i, shape);
    }
    return values;
  }

  private check(values: Values, index: i32, shape: Shape): void {
    const size = values.size(index);
    if (<u32>size > <u32>shape.mostBytes) {
      this.destination.reject(values, index, `it has ${counted(size, "byte")}`);
    } else if (shape.needsAllBytes && size < shape.mostBytes) {
      this.destination.reject(values, index, "it would be padded with zero bytes");
    } else if (<u32>size > <u32>shape.mostCharacters) {
      const length = characterCount(values.start(index), size);
      if (length > shape.mostCharacters)
        this.destination.reject(values, index, `it has ${counted(length, "character")}`);
    }
  }
}

export class CheckLabels extends Pass {
  run(values: Values): Values {
    const labels = this.destination.shape.labels;
    const isSet = this.destination.shape.isSetOfLabels;
    noteGarbage();
    for (let i = 0; i < values.length && !failed(); i++) {
      if (values.isNull(i) || (isSet && values.size(i) == 0)) continue;
      const parts = isSet ? values.text(i).split(",") : [values.text(i)];
      for (let j = 0; j < parts.length; j++) {
        if (!labels.includes(parts[j])) this.destination.reject(values, i, `its labels are ${listed(labels)}`);
      }
    }
    return values;
  }
}

/** An integer that is printed as it was written does no harm. */
export class CheckNotNumbers extends Pass {
  run(values: Values): Values {
    noteGarbage();
    for (let i = 0; i < values.length && !failed(); i++) {
      const text = values.isNull(i) ? "" : values.text(i);
      if (!isNumberText(text.trim()) || I64.parseInt(text, 10).toString() == text) continue;
      this.destination.reject(values, i, "a column of this type would turn it into a number");
    }
    return values;
  }
}

export class CheckNoNulls extends Pass {
  run(values: Values): Values {
    for (let i = 0; i < values.length && values.validity != 0; i++) {
      if (values.isNull(i)) this.destination.reject(values, i, "it is a key, or NOT NULL");
    }
    return values;
  }
}
