import { toLower } from "../../values/characters";

const TRUE_WORDS = ["true", "t", "yes", "y", "on", "1"];
const FALSE_WORDS = ["false", "f", "no", "n", "off", "0"];

export const NO_BOOLEAN = -1;

/** Whether the bytes begin `word`, which is in lower case. Their own case does not matter. */
export function beginsWord(start: i32, length: i32, word: string): bool {
  if (length > word.length) return false;
  for (let i = 0; i < length; i++) {
    if (toLower(load<u8>(start + i)) != word.charCodeAt(i)) return false;
  }
  return true;
}

export function isWord(start: i32, length: i32, word: string): bool {
  return length == word.length && beginsWord(start, length, word);
}

/** 1, 0 or NO_BOOLEAN. The short words count only where a boolean is expected. */
export function spelledBoolean(start: i32, length: i32, isExpected: bool): i32 {
  const count = isExpected ? TRUE_WORDS.length : 1;
  for (let i = 0; i < count; i++) {
    if (isWord(start, length, TRUE_WORDS[i])) return 1;
    if (isWord(start, length, FALSE_WORDS[i])) return 0;
  }
  return NO_BOOLEAN;
}
