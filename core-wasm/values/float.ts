import { CharCode, isDigit, lowerCase } from "./characters";
import { isNumberText, powerOfTen } from "./decimal";

/** No double needs more digits than this to be told from its neighbour. */
const MOST_DIGITS = 780;
const MANTISSA_BITS: u64 = 52;
const INFINITY_BITS: u64 = 0x7ff0000000000000;

/** An unsigned integer of any size, least significant word first. */
class BigInteger {
  private readonly words: u32[] = [];

  multiplyAdd(factor: u32, addend: u32): void {
    let carry = <u64>addend;
    for (let i = 0; i < this.words.length; i++) {
      carry += <u64>this.words[i] * factor;
      this.words[i] = <u32>carry;
      carry >>= 32;
    }
    if (carry != 0) this.words.push(<u32>carry);
  }

  set(digits: string, tens: i32, twos: i32): BigInteger {
    this.words.length = 0;
    for (let i = 0; i < digits.length; i++) this.multiplyAdd(10, digits.charCodeAt(i) - CharCode.Zero);
    for (; tens > 0; tens -= 9) this.multiplyAdd(<u32>powerOfTen(min(tens, 9)), 0);
    for (; twos > 0; twos -= 30) this.multiplyAdd(1 << min(twos, 30), 0);
    return this;
  }

  compare(other: BigInteger): i32 {
    if (this.words.length != other.words.length) return this.words.length - other.words.length;
    for (let i = this.words.length - 1; i >= 0; i--) {
      if (this.words[i] != other.words[i]) return this.words[i] < other.words[i] ? -1 : 1;
    }
    return 0;
  }
}

const exact = new BigInteger();
const halfway = new BigInteger();

/** A finite double's magnitude is `mantissaOf(bits) * 2 ** exponentOf(bits)`. */
export function mantissaOf(bits: u64): u64 {
  const fraction = bits & (((<u64>1) << MANTISSA_BITS) - 1);
  return (bits & INFINITY_BITS) == 0 ? fraction : fraction | ((<u64>1) << MANTISSA_BITS);
}

export function exponentOf(bits: u64): i32 {
  return max(<i32>((bits & INFINITY_BITS) >> MANTISSA_BITS), 1) - 1075;
}

/** Whether `digits * 10 ** tens` rounds to a double above the one with these bits. */
function roundsAbove(digits: string, tens: i32, bits: u64): bool {
  const twos = exponentOf(bits) - 1;
  halfway.set((mantissaOf(bits) * 2 + 1).toString(), -tens, twos);
  const order = exact.set(digits, tens, -twos).compare(halfway);
  return order > 0 || (order == 0 && (bits & 1) == 1);
}

function nearestDouble(digits: string, tens: i32): f64 {
  if (digits.length + tens > 310) return Infinity;
  if (digits == "" || digits.length + tens < -330) return 0;
  if (digits.length <= 15 && abs(tens) <= 22) {
    // Both operands are exact, so the one operation rounds correctly.
    let power: f64 = 1;
    for (let i = 0; i < abs(tens); i++) power *= 10;
    return tens < 0 ? <f64>I64.parseInt(digits) / power : <f64>I64.parseInt(digits) * power;
  }
  // This guess is a few steps off at most. Its power is applied in halves, which cannot overflow.
  const leading = digits.substring(0, 18);
  const power = tens + digits.length - leading.length;
  const guess =
    <f64>I64.parseInt(leading) * Math.pow(10, <f64>(power >> 1)) * Math.pow(10, <f64>(power - (power >> 1)));
  let bits = reinterpret<u64>(guess);
  while (bits < INFINITY_BITS && roundsAbove(digits, tens, bits)) bits++;
  while (bits > 0 && !roundsAbove(digits, tens, bits - 1)) bits--;
  return reinterpret<f64>(bits);
}

export function isFloatText(text: string): bool {
  return isNumberText(text) || ["nan", "inf", "-inf", "infinity", "-infinity"].includes(lowerCase(text));
}

/** The nearest double to text that `isFloatText`. The library's parser can be one step off. */
export function parseDouble(text: string): f64 {
  const lower = lowerCase(text);
  const sign = lower.startsWith("-") ? -1.0 : 1.0;
  if (lower == "nan") return NaN;
  if (lower.includes("inf")) return sign * Infinity;

  const parts = lower.split("e");
  const point = parts[0].indexOf(".");
  let tens = parts.length > 1 ? <i32>Math.max(Math.min(parseFloat(parts[1]), 1e9), -1e9) : 0;
  if (point >= 0) tens -= parts[0].length - point - 1;
  const codes: i32[] = [];
  for (let i = 0; i < parts[0].length; i++) {
    const code = parts[0].charCodeAt(i);
    if (!isDigit(code) || (code == CharCode.Zero && codes.length == 0)) continue;
    if (codes.length < MOST_DIGITS) {
      codes.push(code);
    } else {
      // Later digits can only break a tie.
      tens++;
      if (code != CharCode.Zero) codes[MOST_DIGITS - 1] = code;
    }
  }
  return sign * nearestDouble(String.fromCharCodes(codes), tens);
}
