import { failed } from "../errors/failure";
import { withCommas } from "../errors/wording";
import { Alternation, Assertion, Capture, Character, PatternNode, Repeat, Sequence, UNBOUNDED } from "./pattern-tree";
import { Action, endSlot, startSlot, Step } from "./program";
import { refuse } from "./rule-text";

/** Only repeats can reach it, as each iteration is written out. */
const MOST_STEPS = 10000;

class Compiler {
  readonly steps: Step[] = [];
  private repeatDepth: i32 = 0;
  /** The latest outermost quantifier, which is blamed for a program that is too long. */
  private quantifierIndex: i32 = 0;

  emit(action: Action, first: i32 = 0, second: i32 = 0): Step {
    if (this.steps.length == MOST_STEPS) {
      const what = `repeats that expand to more than ${withCommas(MOST_STEPS)} steps`;
      refuse(this.quantifierIndex, what, "Lower the counts, or nest fewer repeats.");
    }
    const step = new Step(action, first, second);
    this.steps.push(step);
    return step;
  }

  add(node: PatternNode): void {
    if (failed()) return;
    if (node instanceof Character) this.emit(Action.Consume).set = (node as Character).set;
    else if (node instanceof Assertion) this.emit(Action.Assert, (node as Assertion).anchor);
    else if (node instanceof Sequence) this.addSequence(node as Sequence);
    else if (node instanceof Alternation) this.addAlternation(node as Alternation);
    else if (node instanceof Capture) this.addCapture(node as Capture);
    else this.addRepeat(node as Repeat);
  }

  private addSequence(sequence: Sequence): void {
    for (let i = 0; i < sequence.terms.length; i++) this.add(sequence.terms[i]);
  }

  private addAlternation(alternation: Alternation): void {
    const choices = alternation.choices;
    const exits: Step[] = [];
    for (let i = 0; i < choices.length - 1; i++) {
      const fork = this.emit(Action.Fork, this.steps.length + 1);
      this.add(choices[i]);
      exits.push(this.emit(Action.Jump));
      fork.second = this.steps.length;
    }
    this.add(choices[choices.length - 1]);
    for (let i = 0; i < exits.length; i++) exits[i].first = this.steps.length;
  }

  private addCapture(capture: Capture): void {
    this.emit(Action.Save, startSlot(capture.group));
    this.add(capture.body);
    this.emit(Action.Save, endSlot(capture.group));
  }

  private addRepeat(repeat: Repeat): void {
    if (this.repeatDepth == 0) this.quantifierIndex = repeat.index;
    this.repeatDepth++;
    for (let i = 0; i < repeat.least && !failed(); i++) this.addIteration(repeat);
    this.addOptionalIterations(repeat);
    this.repeatDepth--;
  }

  /** JavaScript forgets the body's groups each time. The step also makes an empty body count towards the limit. */
  private addIteration(repeat: Repeat): void {
    this.emit(Action.Clear, startSlot(repeat.firstGroup), startSlot(repeat.endGroup));
    this.add(repeat.body);
  }

  /** In JavaScript these fail if they match nothing, while the required ones may be empty. */
  private addOptionalIterations(repeat: Repeat): void {
    const loops = repeat.most == UNBOUNDED;
    const count = loops ? 1 : repeat.most - repeat.least;
    const start = this.steps.length;
    const forks: Step[] = [];
    for (let i = 0; i < count && !failed(); i++) {
      const body = this.steps.length + 1;
      forks.push(this.emit(Action.Fork, body, body));
      this.emit(Action.Enter);
      this.addIteration(repeat);
      this.emit(Action.Leave);
    }
    if (loops) this.emit(Action.Jump, start);

    const exit = this.steps.length;
    for (let i = 0; i < forks.length; i++) {
      if (repeat.isLazy) forks[i].first = exit;
      else forks[i].second = exit;
    }
  }
}

export function compilePattern(pattern: PatternNode): Step[] {
  const compiler = new Compiler();
  compiler.add(pattern);
  compiler.emit(Action.Match);
  return compiler.steps;
}
