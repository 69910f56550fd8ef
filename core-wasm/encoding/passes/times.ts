import { noteGarbage } from "../../boundary/garbage";
import { DataType, TypeId } from "../../types/data-type";
import { floorDivide, formatDate } from "../../values/calendar";
import { Extent } from "../extent";
import { Values } from "../values";
import { Conversion, Destination } from "./pass";

/** From one unit of time to another. */
export class Rescale extends Conversion {
  constructor(
    destination: Destination,
    type: DataType,
    private readonly factor: i64,
    private readonly divisor: i64,
  ) {
    super(destination, type);
  }

  run(input: Values): Values {
    const target = this.prepare(input, 8);
    const largest = i64.MAX_VALUE / this.factor;
    for (let i = 0; i < input.length; i++) {
      const value = input.isNull(i) ? 0 : input.integer(i);
      store<i64>(target + (i << 3), (value * this.factor) / this.divisor);
      if (value > largest || value < -largest) this.destination.rejectAs("a time", "it is out of range", i);
      if (value % this.divisor == 0) continue;
      if (this.output.type.id == TypeId.Date)
        this.destination.rejectAs("a time of day", "only its date would be kept", i);
      else this.destination.rejectAs("a time with nanoseconds", "only microseconds would be kept", i);
    }
    return this.output;
  }
}

/** Rounds times down to a multiple of `step`, and notes whether that changed any. */
export class CutTimes extends Conversion {
  constructor(
    destination: Destination,
    type: DataType,
    private readonly step: i64,
    private readonly extent: Extent,
  ) {
    super(destination, type);
  }

  run(input: Values): Values {
    const target = this.prepare(input, 8);
    for (let i = 0; i < input.length; i++) {
      const value = input.isNull(i) ? 0 : input.integer(i);
      const kept = floorDivide(value, this.step) * this.step;
      store<i64>(target + (i << 3), kept);
      if (kept != value) this.extent.wasCut = true;
    }
    return this.output;
  }
}

/** Spark reads a year as its first day. */
export class DatesToYears extends Conversion {
  constructor(destination: Destination) {
    super(destination, new DataType(TypeId.Int64));
  }

  run(input: Values): Values {
    const target = this.prepare(input, 8);
    noteGarbage();
    for (let i = 0; i < input.length; i++) {
      if (input.isNull(i)) continue;
      const date = formatDate(input.integer(i));
      if (!date.endsWith("-01-01")) this.destination.reject(input, i, "only its year would be kept");
      store<i64>(target + (i << 3), I64.parseInt(date));
    }
    return this.output;
  }
}
