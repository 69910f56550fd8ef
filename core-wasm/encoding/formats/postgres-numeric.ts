import { noteGarbage } from "../../boundary/garbage";
import { putInt16, putInt32, putInt64 } from "../../codecs/postgres-copy/big-endian";
import { powerOfTen } from "../../values/decimal";
import { NumberText } from "../../values/number-text";
import { Digits } from "../digits";

// codecs/postgres-copy/numeric.ts describes the form. The server drops groups of zeros at either end.

const GROUP_BASE = 10000;
const TWO_GROUPS: i64 = GROUP_BASE * GROUP_BASE;
const NEGATIVE = 0x4000;
const WORDS = ["NaN", "Infinity", "-Infinity"];
const WORD_SIGNS = [0xc000, 0xd000, 0xf000];

/** The groups of one value, the lowest first. */
const GROUPS = <i32>memory.data(12 * 4);

const digits = new Digits();

function putHeader(at: i32, count: i32, weight: i32, sign: i32, places: i32): i32 {
  at = putInt32(at, 8 + 2 * count);
  at = putInt32(at, (count << 16) | (weight & 0xffff));
  return putInt32(at, (sign << 16) | places);
}

function putGroups(at: i32, count: i32, isNegative: bool, places: i32): i32 {
  at = putHeader(at, count, count - 1 - ((places + 3) >> 2), isNegative ? NEGATIVE : 0, places);
  for (let i = count - 1; i >= 0; i--) at = putInt16(at, load<i32>(GROUPS + (i << 2)));
  return at;
}

/** `trims` drops the zeros that end the fraction. */
export function putLongNumeric(at: i32, place: i32, scale: i32, trims: bool): i32 {
  const unscaled = digits.load(place, trims ? scale : 0).unscaled;
  const places = trims ? digits.places : scale;
  const padding = -places & 3;
  store<i32>(GROUPS, unscaled.shiftRight(powerOfTen(4 - padding)) * <i32>powerOfTen(padding));
  let count = 1;
  for (; !unscaled.isZero; count++) store<i32>(GROUPS + (count << 2), unscaled.shiftRight(GROUP_BASE));
  return putGroups(at, count, unscaled.negative, places);
}

function twoGroups(value: i32): i64 {
  return <i64>(((value / GROUP_BASE) << 16) | (value % GROUP_BASE));
}

/** `place` is that of a 128-bit decimal. */
export function putNumeric(at: i32, place: i32, scale: i32): i32 {
  const low = load<i64>(place);
  const isShort = load<i64>(place, 8) == low >> 63 && low < 1000000000000000 && low > -1000000000000000;
  const padded = abs(low) * powerOfTen(-scale & 3);
  if (!isShort || padded >= TWO_GROUPS * TWO_GROUPS) return putLongNumeric(at, place, scale, false);
  const groups = (twoGroups(<i32>(padded / TWO_GROUPS)) << 32) | twoGroups(<i32>(padded % TWO_GROUPS));
  const count = 4 - ((<i32>clz(groups)) >> 4);
  at = putHeader(at, count, count - 1 - ((scale + 3) >> 2), low < 0 ? NEGATIVE : 0, scale);
  putInt64(at, groups << (64 - 16 * count));
  return at + 2 * count;
}

/** The text is a number with no exponent, or one of the words. */
export function putNumericText(at: i32, text: string): i32 {
  noteGarbage();
  const number = NumberText.parse(text);
  if (!number) return putHeader(at, 0, 0, WORD_SIGNS[max(WORDS.indexOf(text), 0)], 0);
  const whole = "0".repeat(-number.whole.length & 3) + number.whole;
  const all = whole + number.fraction + "0".repeat(-number.fraction.length & 3);
  at = putHeader(at, all.length / 4, whole.length / 4 - 1, number.negative ? NEGATIVE : 0, number.fraction.length);
  for (let i = 0; i < all.length; i += 4) at = putInt16(at, I32.parseInt(all.substring(i, i + 4), 10));
  return at;
}
