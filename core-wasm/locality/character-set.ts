import { isLetter } from "../values/characters";

const LAST_CODE = 0xffff;
const CASE_BIT = 32;

// Each pair of characters is a range, and the ranges ascend.
export const DIGITS = "09";
export const WORD_CHARACTERS = "09AZ__az";
export const SPACES = "\t\r  ";
export const LINE_ENDS = "\n\n\r\r";

/** What one character of a host may be. It ignores the case of ASCII letters. */
export class CharacterSet {
  isNegated: bool = false;
  private bounds: i32[] = [];

  static of(code: i32): CharacterSet {
    return new CharacterSet().addRange(code, code);
  }

  static within(ranges: string): CharacterSet {
    const set = new CharacterSet();
    for (let i = 0; i < ranges.length; i += 2) set.addRange(ranges.charCodeAt(i), ranges.charCodeAt(i + 1));
    return set;
  }

  /** It lists the gaps instead of being negated, so that it can be added to a class. */
  static outside(ranges: string): CharacterSet {
    const set = new CharacterSet();
    let first = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      set.addRange(first, ranges.charCodeAt(i) - 1);
      first = ranges.charCodeAt(i + 1) + 1;
    }
    return set.addRange(first, LAST_CODE);
  }

  /** The one character that it was made of, or -1. */
  get onlyCode(): i32 {
    const bounds = this.bounds;
    return bounds.length == 2 && bounds[0] == bounds[1] ? bounds[0] : -1;
  }

  addRange(first: i32, last: i32): CharacterSet {
    this.bounds.push(first);
    this.bounds.push(last);
    return this;
  }

  addAll(other: CharacterSet): CharacterSet {
    for (let i = 0; i < other.bounds.length; i++) this.bounds.push(other.bounds[i]);
    return this;
  }

  has(code: i32): bool {
    const isListed = this.lists(code) || (isLetter(code) && this.lists(code ^ CASE_BIT));
    return isListed != this.isNegated;
  }

  private lists(code: i32): bool {
    const bounds = this.bounds;
    for (let i = 0; i < bounds.length; i += 2) {
      if (code >= bounds[i] && code <= bounds[i + 1]) return true;
    }
    return false;
  }
}
