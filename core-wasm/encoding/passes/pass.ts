import { Scratch } from "../../codecs/scratch";
import { VALUE_UNREPRESENTABLE } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { quoted } from "../../errors/wording";
import { Refusals } from "../../rejects/refusals";
import { DataType, TypeId } from "../../types/data-type";
import { isUtf8 } from "../../values/bytes";
import { formatDate, formatTimestamp } from "../../values/calendar";
import { Shape } from "../shape";
import { asText } from "../text";
import { Values } from "../values";

const LONGEST_SHOWN_BYTES = 1000;

export function shown(values: Values, index: i32): string {
  const type = values.type;
  if (values.isNull(index)) return "NULL";
  if (type.id == TypeId.Date && values.integer(index) == <i32>values.integer(index)) {
    return formatDate(values.integer(index));
  }
  if (type.isTimestamp) return formatTimestamp(values.integer(index));
  if (!type.isBytes) return asText(values, index);
  const size = values.size(index);
  const isShown = type.id == TypeId.Text && size <= LONGEST_SHOWN_BYTES && isUtf8(values.start(index), size);
  return isShown ? quoted(values.text(index)) : `a value of ${size} bytes`;
}

/** Where a column's values go. It words the error for one that would not survive. */
export class Destination {
  /** With these, a value that is refused does not fail the call. */
  refusals: Refusals | null = null;

  constructor(
    readonly shape: Shape,
    /** Such as `column "note" of orders is varchar(3)`. */
    private readonly subject: string,
    private readonly advice: string,
  ) {}

  withShape(shape: Shape): Destination {
    const other = new Destination(shape, this.subject, this.advice);
    other.refusals = this.refusals;
    return other;
  }

  reject(values: Values, index: i32, reason: string): void {
    if (!failed()) this.rejectAs(shown(values, index), reason, index);
  }

  rejectAs(value: string, reason: string, index: i32 = -1): void {
    const problem = `${this.subject}, and cannot hold ${value}: ${reason}. ${this.advice}`;
    const refusals = this.refusals;
    if (refusals && index >= 0) refusals.add(index, problem);
    else fail(VALUE_UNREPRESENTABLE, problem);
  }
}

/** One step from a column of the data toward its format. It runs over a whole array, so its loop is tight. */
export abstract class Pass {
  constructor(protected readonly destination: Destination) {}

  abstract run(values: Values): Values;

  free(): void {}
}

/** A pass that makes new values. Their NULLs are those of the old. */
export abstract class Conversion extends Pass {
  protected readonly output: Values;
  protected readonly data: Scratch = new Scratch();

  constructor(destination: Destination, type: DataType) {
    super(destination);
    this.output = new Values(type);
  }

  /** Returns the place for values of `width` bytes. */
  protected prepare(input: Values, width: i32): i32 {
    this.output.length = input.length;
    this.output.validity = input.validity;
    this.output.data = this.data.reserve(input.length * width);
    return this.output.data;
  }

  free(): void {
    this.data.free();
  }
}
