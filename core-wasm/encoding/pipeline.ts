import { failed } from "../errors/failure";
import { DataType, TypeId } from "../types/data-type";
import { MICROS_PER_DAY } from "../values/calendar";
import { Extent } from "./extent";
import { Layout } from "./layout";
import * as checks from "./passes/checks";
import { Measure } from "./passes/measure";
import { DecimalsToFloats, DecimalsToIntegers, FloatsToIntegers, IntegersToFloats } from "./passes/numbers";
import { ParseNumbers } from "./passes/parse-numbers";
import { Destination, Pass } from "./passes/pass";
import { ParseMoments, ParseUuids, ToNumberText, ToText } from "./passes/texts";
import { CutTimes, DatesToYears, Rescale } from "./passes/times";
import { AllNull, IntegersToDecimals, Retype, WidenFloats, WidenIntegers } from "./passes/widen";
import { DOUBLE_DIGITS, Shape, UNLIMITED } from "./shape";
import { Values } from "./values";

/** The passes that take one column from the data's layout to values that its destination keeps unchanged. */
export class Pipeline {
  /** The type of the values after the passes so far. */
  type: DataType;
  private readonly passes: Pass[] = [];
  private readonly shape: Shape;

  constructor(
    layout: Layout,
    private readonly destination: Destination,
    private readonly extent: Extent,
    isMeasured: bool,
  ) {
    this.shape = destination.shape;
    this.type = layout.type;
    if (layout.isAllNull) {
      this.convert(new AllNull(destination, this.shape.type), this.shape.type);
    } else {
      this.widen(layout);
      if (isMeasured) this.passes.push(new Measure(destination, extent));
      this.fit();
    }
    if (!this.shape.passesNull && layout.depth == 0) this.passes.push(new checks.CheckNoNulls(destination));
  }

  run(values: Values): Values {
    const refusals = this.destination.refusals;
    for (let i = 0; i < this.passes.length && !failed(); i++) {
      values = this.passes[i].run(values);
      if (refusals) refusals.hideIn(values);
    }
    return values;
  }

  free(): void {
    for (let i = 0; i < this.passes.length; i++) this.passes[i].free();
    if (this.destination.refusals) this.destination.refusals!.free();
  }

  private convert(pass: Pass, type: DataType): void {
    this.passes.push(pass);
    this.type = type;
  }

  private retype(id: TypeId): void {
    if (this.type.id != id) this.convert(new Retype(this.destination, new DataType(id)), new DataType(id));
  }

  private widen(layout: Layout): void {
    const destination = this.destination;
    const type = layout.type;
    if (type.id == TypeId.Float32) this.passes.push(new WidenFloats(destination, type));
    else if (type.id == TypeId.Decimal && layout.isUnsigned)
      this.passes.push(new IntegersToDecimals(destination, true));
    else if (layout.width < 8 && !type.isBytes) this.passes.push(new WidenIntegers(destination, layout));
    if (this.shape.cutsToMilliseconds && type.id != TypeId.Date && layout.divisor > 1) this.cut(layout.divisor * 1000);
    if (layout.factor != layout.divisor)
      this.passes.push(new Rescale(destination, type, layout.factor, layout.divisor));
  }

  private cut(step: i64): void {
    this.passes.push(new CutTimes(this.destination, this.type, step, this.extent));
  }

  private fit(): void {
    const wanted = this.shape.type;
    if (wanted.isBytes) this.fitBytes();
    else if (wanted.id <= TypeId.Int64) this.fitInteger();
    else if (wanted.isFloat) this.fitFloat();
    else if (wanted.id == TypeId.Decimal) this.fitDecimal();
    else this.fitMoment();
  }

  private toText(): void {
    if (!this.type.isBytes) this.convert(new ToText(this.destination), new DataType(TypeId.Text));
  }

  private fitBytes(): void {
    const destination = this.destination;
    const shape = this.shape;
    if (this.type.isCalendar)
      this.passes.push(new checks.CheckRange(destination.withShape(new Shape(this.type.id, ""))));
    if (shape.id == TypeId.Text && this.type.isBytes) this.passes.push(new checks.CheckEncoding(destination));
    this.toText();
    this.retype(shape.id);
    if (shape.mostCharacters != UNLIMITED || shape.mostBytes != UNLIMITED) {
      this.passes.push(new checks.CheckLengths(destination));
    }
    if (shape.labels.length > 0) this.passes.push(new checks.CheckLabels(destination));
    if (shape.parsesNumbers) this.passes.push(new checks.CheckNotNumbers(destination));
    if (shape.wire == "uuid") this.convert(new ParseUuids(destination), new DataType(TypeId.Binary));
  }

  private fitInteger(): void {
    const whole = new DataType(TypeId.Int64);
    const own = new Shape(this.type.id, "");
    if (this.type.id == TypeId.Date)
      this.convert(new Rescale(this.destination, whole, MICROS_PER_DAY / 1000, 1), whole);
    if (this.type.isBytes) this.convert(new ParseNumbers(this.destination, whole), whole);
    if (this.type.isFloat) this.convert(new FloatsToIntegers(this.destination, whole), whole);
    if (this.type.id == TypeId.Decimal) this.convert(new DecimalsToIntegers(this.destination, whole), whole);
    if (own.least < this.shape.least || own.most > this.shape.most) {
      this.passes.push(new checks.CheckRange(this.destination));
    }
    this.retype(TypeId.Int64);
  }

  private fitFloat(): void {
    const wanted = this.shape.type;
    const double = new DataType(TypeId.Float64);
    if (this.type.id == TypeId.Decimal) this.convert(new DecimalsToFloats(this.destination, wanted), wanted);
    else if (this.type.isBytes) this.convert(new ParseNumbers(this.destination, double), double);
    else if (!this.type.isFloat) this.convert(new IntegersToFloats(this.destination, double), double);
    this.passes.push(new checks.CheckFloats(this.destination));
  }

  private fitDecimal(): void {
    const destination = this.destination;
    if (this.shape.endZeros > 0 && !this.type.isFloat) this.toText();
    if (this.type.isFloat || this.type.isBytes) {
      this.convert(new ToNumberText(destination), new DataType(TypeId.Text));
      return;
    }
    if (this.type.id != TypeId.Decimal)
      this.convert(new IntegersToDecimals(destination, false), DataType.decimal(19, 0));
    const type = this.type;
    if (!this.shape.holdsDigits(type.precision - type.scale, type.scale)) {
      this.passes.push(new checks.CheckDecimals(destination));
    }
    if (this.shape.isApproximate && type.precision <= DOUBLE_DIGITS) {
      this.convert(new DecimalsToFloats(destination, new DataType(TypeId.Float64)), new DataType(TypeId.Float64));
    } else if (this.shape.wire == "trimmed") {
      this.toText();
    }
  }

  private fitMoment(): void {
    const destination = this.destination;
    const wanted = this.shape.type;
    if (this.type.isBytes) {
      this.convert(new ParseMoments(destination, wanted), wanted);
    } else {
      const isDate = this.type.id == TypeId.Date;
      if (isDate != (wanted.id == TypeId.Date)) {
        this.convert(
          new Rescale(destination, wanted, isDate ? MICROS_PER_DAY : 1, isDate ? 1 : MICROS_PER_DAY),
          wanted,
        );
      }
      this.passes.push(new checks.CheckRange(destination));
      if (this.shape.step > 1) this.passes.push(new checks.CheckStep(destination));
    }
    if (this.shape.cutsToMilliseconds) this.cut(1000);
    // The session keeps UTC, and the database takes no zone in a timestamp.
    this.retype(this.shape.wire == "utc" ? TypeId.Timestamp : wanted.id);
    if (this.shape.wire == "year") this.convert(new DatesToYears(destination), new DataType(TypeId.Int64));
  }
}
