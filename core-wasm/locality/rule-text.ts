import { OPTION_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { isSpace } from "../values/characters";

/** `index` counts from 0 in the whole rule. */
export function refuse(index: i32, what: string, advice: string): void {
  fail(OPTION_INVALID, `workerHost has ${what} at position ${index + 1}. ${advice}`);
}

/** Reads one side of a rule, without the spaces around it. Its indexes are those of the whole rule. */
export class RuleText {
  index: i32;
  private end: i32;

  constructor(
    private rule: string,
    start: i32,
    end: i32,
  ) {
    while (start < end && isSpace(rule.charCodeAt(start))) start++;
    while (end > start && isSpace(rule.charCodeAt(end - 1))) end--;
    this.index = start;
    this.end = end;
  }

  /** A refusal ends the text too, so that every loop over it stops. */
  get isDone(): bool {
    return this.index >= this.end || failed();
  }

  /** Gives -1 past the end. */
  peek(ahead: i32 = 0): i32 {
    return this.index + ahead < this.end ? this.rule.charCodeAt(this.index + ahead) : -1;
  }

  next(): i32 {
    const code = this.peek();
    if (code >= 0) this.index++;
    return code;
  }

  sees(text: string): bool {
    return this.index + text.length <= this.end && this.rule.startsWith(text, this.index);
  }

  take(text: string): bool {
    if (!this.sees(text)) return false;
    this.index += text.length;
    return true;
  }

  since(start: i32): string {
    return this.rule.substring(start, this.index);
  }
}
