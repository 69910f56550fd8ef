import { noteGarbage } from "../../boundary/garbage";
import { ByteCursor } from "../../values/bytes";
import { CharCode, isDigit, toLower } from "../../values/characters";
import { DecimalFit, parseDecimal, powerOfTen, Unscaled } from "../../values/decimal";
import { parseDouble } from "../../values/float";
import { isWord } from "./words";

const MOST_SHORT_DIGITS = 18;
const LONGEST_NUMBER = 400;
const GROUP_DIGITS = 3;
/** Stands for the spaces that do not break, which only a program puts in a number. */
const FIXED_SPACE = 0xa0;

/** What a number's spelling says about the file's decimal mark. */
export const enum Convention {
  Either,
  Point,
  Comma,
  /** Such as 1.234, whose mark may be the decimal one or may group thousands. */
  VagueDot,
  VagueComma,
}

const cursor = new ByteCursor();

/** U+2212, which Nordic spreadsheets write. */
function acceptMinusSign(): bool {
  const isThere = cursor.end - cursor.position > 3 && (load<u32>(cursor.position) & 0xffffff) == 0x9288e2;
  if (isThere) cursor.position += 3;
  return isThere;
}

function acceptFixedSpace(): bool {
  const left = cursor.end - cursor.position;
  const word = load<u32>(cursor.position);
  const length = left > 2 && (word & 0xffff) == 0xa0c2 ? 2 : left > 3 && (word & 0xffffff) == 0xaf80e2 ? 3 : 0;
  cursor.position += length;
  return length > 0;
}

/** Gives 0 if there is none. */
function readSeparator(): i32 {
  const code = cursor.peek();
  if (code == CharCode.Dot || code == CharCode.Comma || code == CharCode.Space || code == CharCode.Quote) {
    cursor.position++;
    return code;
  }
  return code >= 0x80 && acceptFixedSpace() ? FIXED_SPACE : 0;
}

function isMark(separator: i32): bool {
  return separator == CharCode.Dot || separator == CharCode.Comma;
}

/** A parser of numbers as people write them, with its last result. It is reused from value to value. */
@final
export class SpeltNumber {
  convention: Convention = Convention.Either;
  negative: bool = false;
  /** With a plus or a needless zero in front, as a telephone number or a postcode has. */
  isPadded: bool = false;
  /** Grouped in a way that a telephone number or an IP address could be too. */
  isDoubtful: bool = false;
  hasExponent: bool = false;
  /** Whether it has a fraction or a signed exponent, which a code such as 12E3 lacks. */
  isPlainlyReal: bool = false;
  /** NaN or an infinity. Else 0. */
  special: f64 = 0;
  private start: i32 = 0;
  private digitsEnd: i32 = 0;
  /** Its digits as one integer, if they are few enough. */
  private mantissa: i64 = 0;
  private digits: i32 = 0;
  private leadingZeros: i32 = 0;
  private fractionDigits: i32 = 0;
  private exponent: i32 = 0;

  /** Without zeros in front. */
  get significantDigits(): i32 {
    return this.digits - this.leadingZeros;
  }

  get wholeDigits(): i32 {
    return this.significantDigits == 0 ? 0 : max(this.significantDigits + this.tens, 0);
  }

  get places(): i32 {
    return max(-this.tens, 0);
  }

  /** The number is its digits times 10 to this power. */
  get tens(): i32 {
    return this.exponent - this.fractionDigits;
  }

  get isVague(): bool {
    return this.convention >= Convention.VagueDot;
  }

  /** A vague mark counts as the decimal one until `settle`. */
  parse(start: i32, length: i32): bool {
    cursor.over(start, length);
    this.reset(start);
    this.negative = cursor.accept(CharCode.Minus) || acceptMinusSign();
    const hasPlus = !this.negative && cursor.accept(CharCode.Plus);
    if (length > LONGEST_NUMBER) return false;
    const first = this.readDigits();
    this.isPadded = hasPlus || (first > 1 && this.leadingZeros > 0);
    if (!cursor.atEnd && !this.readRest(first)) return false;
    this.digitsEnd = cursor.position;
    if (this.digits == 0) return this.readSpecial();
    return cursor.atEnd || this.readExponent();
  }

  /** Gives false if it is no number with that decimal mark. */
  settle(hasDecimalComma: bool): bool {
    const convention = this.convention;
    if (convention == (hasDecimalComma ? Convention.VagueDot : Convention.VagueComma)) this.fractionDigits = 0;
    return convention != (hasDecimalComma ? Convention.Point : Convention.Comma);
  }

  toUnscaled(scale: i32, out: Unscaled): DecimalFit {
    const shift = this.tens + scale;
    if (shift < 0 || this.digits + shift > MOST_SHORT_DIGITS)
      return parseDecimal(ByteCursor.overText(this.text), scale, out);
    out.high = 0;
    out.low = this.mantissa * powerOfTen(shift);
    out.negative = this.negative;
    return DecimalFit.Exact;
  }

  toDouble(): f64 {
    if (this.special != 0) return this.special;
    const tens = this.tens;
    if (this.digits > 15 || abs(tens) > MOST_SHORT_DIGITS) return parseDouble(this.text);
    // Both operands are exact, so the one operation rounds correctly.
    const size = tens < 0 ? <f64>this.mantissa / <f64>powerOfTen(-tens) : <f64>this.mantissa * <f64>powerOfTen(tens);
    return this.negative ? -size : size;
  }

  /** As a program would write it. */
  get text(): string {
    noteGarbage();
    const codes: i32[] = this.negative ? [<i32>CharCode.Minus] : [];
    for (let place = this.start; place < this.digitsEnd; place++) {
      if (isDigit(load<u8>(place))) codes.push(load<u8>(place));
    }
    return `${String.fromCharCodes(codes)}e${this.tens}`;
  }

  @inline
  private reset(start: i32): void {
    this.start = start;
    this.convention = Convention.Either;
    this.isDoubtful = false;
    this.hasExponent = false;
    this.isPlainlyReal = false;
    this.special = 0;
    this.mantissa = 0;
    this.digits = 0;
    this.leadingZeros = 0;
    this.fractionDigits = 0;
    this.exponent = 0;
  }

  /** Gives their count. */
  @inline
  private readDigits(): i32 {
    const first = cursor.position;
    const end = cursor.end;
    let place = first;
    let mantissa = this.mantissa;
    if (this.leadingZeros == this.digits) {
      while (place < end && <i32>load<u8>(place) == CharCode.Zero) place++;
      this.leadingZeros += place - first;
    }
    for (; place < end; place++) {
      const digit = <u32>load<u8>(place) - CharCode.Zero;
      if (digit > 9) break;
      mantissa = mantissa * 10 + digit;
    }
    cursor.position = place;
    this.mantissa = mantissa;
    this.digits += place - first;
    return place - first;
  }

  /** The groups of thousands and the fraction. `first` is how many digits came before. */
  private readRest(first: i32): bool {
    const mayBeGrouped = first >= 1 && first <= GROUP_DIGITS && this.leadingZeros == 0;
    const grouper = readSeparator();
    if (grouper == 0) return true;
    let count = this.readDigits();
    if (!mayBeGrouped || count != GROUP_DIGITS) return this.takeFraction(grouper, count);
    let groups = 1;
    let separator = readSeparator();
    for (; separator == grouper; separator = readSeparator(), groups++) {
      if (this.readDigits() != GROUP_DIGITS) return false;
    }
    if (separator != 0) {
      count = this.readDigits();
      return this.takeFraction(separator, count);
    }
    if (groups == 1 && isMark(grouper)) return this.takeVague(grouper);
    if (isMark(grouper)) this.convention = grouper == CharCode.Dot ? Convention.Comma : Convention.Point;
    this.isDoubtful = grouper == CharCode.Dot || grouper == CharCode.Space;
    return cursor.atEnd;
  }

  private takeFraction(mark: i32, count: i32): bool {
    this.fractionDigits = count;
    this.isPlainlyReal = true;
    this.convention = mark == CharCode.Dot ? Convention.Point : Convention.Comma;
    return isMark(mark) && count > 0;
  }

  private takeVague(mark: i32): bool {
    this.takeFraction(mark, GROUP_DIGITS);
    if (!cursor.atEnd) return true;
    this.isPlainlyReal = false;
    this.convention = mark == CharCode.Dot ? Convention.VagueDot : Convention.VagueComma;
    return true;
  }

  private readExponent(): bool {
    if (toLower(cursor.peek()) != CharCode.LowerE) return false;
    cursor.position++;
    const negative = cursor.accept(CharCode.Minus);
    if (negative || cursor.accept(CharCode.Plus)) this.isPlainlyReal = true;
    const count = cursor.end - cursor.position;
    if (count < 1 || count > 4) return false;
    for (; isDigit(cursor.peek()); cursor.position++)
      this.exponent = this.exponent * 10 + cursor.peek() - CharCode.Zero;
    if (negative) this.exponent = -this.exponent;
    this.hasExponent = true;
    return cursor.atEnd;
  }

  private readSpecial(): bool {
    const start = cursor.position;
    const length = cursor.end - start;
    if (isWord(start, length, "inf") || isWord(start, length, "infinity"))
      this.special = this.negative ? -Infinity : Infinity;
    if (start == this.start && isWord(start, length, "nan")) this.special = NaN;
    return this.special != 0;
  }
}
