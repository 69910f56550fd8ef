import { noteGarbage } from "../../boundary/garbage";
import { TypeId } from "../../types/data-type";
import { lowerCase } from "../../values/characters";
import { parseInteger } from "../../values/decimal";
import { isFloatText, parseDouble } from "../../values/float";
import { Values } from "../values";
import { Conversion } from "./pass";

const FALSE_WORDS = ["false", "f", "no", "n", "off"];
const TRUE_WORDS = ["true", "t", "yes", "y", "on"];

/** Text for an integer, a boolean or a float, which a `jdbc` job leaves to some databases. */
export class ParseNumbers extends Conversion {
  run(input: Values): Values {
    const target = this.prepare(input, 8);
    noteGarbage();
    for (let i = 0; i < input.length; i++) {
      if (input.isNull(i)) continue;
      const text = lowerCase(input.text(i).trim());
      if (this.output.type.isFloat) store<f64>(target + (i << 3), this.floatOf(text, input, i));
      else store<i64>(target + (i << 3), this.integerOf(text, input, i));
    }
    return this.output;
  }

  private floatOf(text: string, input: Values, index: i32): f64 {
    if (!isFloatText(text)) this.destination.reject(input, index, "it is not a number");
    const value = isFloatText(text) ? parseDouble(text) : 0;
    return this.destination.shape.id == TypeId.Float32 && isFinite(<f32>value) ? <f64>(<f32>value) : value;
  }

  private integerOf(text: string, input: Values, index: i32): i64 {
    const isBoolean = this.destination.shape.id == TypeId.Boolean;
    if (isBoolean && (TRUE_WORDS.includes(text) || FALSE_WORDS.includes(text)))
      return TRUE_WORDS.includes(text) ? 1 : 0;
    const number = parseInteger(text);
    if (!number) this.destination.reject(input, index, `it is not a ${isBoolean ? "boolean" : "whole number"}`);
    return number ? number.signedLow : 0;
  }
}
