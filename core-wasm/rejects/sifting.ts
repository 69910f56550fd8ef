import { CONSTRAINT_VIOLATED, LIMIT_EXCEEDED, VALUE_UNREPRESENTABLE } from "../errors/codes";
import { whatWasSaid } from "../errors/explain";
import { fail, failed } from "../errors/failure";
import { quoted, withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { fillRows } from "../writing/scripts";
import { Outcome, Steps } from "../writing/steps";
import { WritePlan } from "../writing/write-plan";
import { Marking, rejection } from "./marking";

/** Each costs about twenty statements. */
const MOST_REFUSED = 1000;
const STEP = "sift";
const SAVE = "SAVEPOINT shardwise_rows";
const RELEASE = "RELEASE SAVEPOINT shardwise_rows";
const UNDO = ["ROLLBACK TO SAVEPOINT shardwise_rows", RELEASE];

function isAboutRow(code: string): bool {
  return code == CONSTRAINT_VIOLATED || code == VALUE_UNREPRESENTABLE;
}

function hasWord(text: string, word: string): bool {
  const marks = ['""', "''", "()", "``", ". ", "  "];
  for (let i = 0; i < marks.length; i++) {
    if (`${text} `.includes(marks[i].charAt(0) + word + marks[i].charAt(1))) return true;
  }
  return false;
}

/**
 * Brings the loaded rows into the table. If the database refuses them, it finds which: it offers them in the order of
 * their numbers, in ranges that shrink around a bad row and grow after it.
 */
export class Sifting {
  /** The range that was offered last. */
  private first: i64 = 0;
  private width: i64 = 0;
  /** A bad row is known to be before this one. */
  private suspectsEnd: i64 = 0;
  private refused: Json = Json.list();

  constructor(
    private readonly steps: Steps,
    private readonly plan: WritePlan,
    private readonly marking: Marking,
  ) {}

  /** Gives how many rows were left out, or -1 while it waits and after a failure. */
  run(): i32 {
    const whole = this.steps.attemptScript("fill", [SAVE].concat(fillRows(this.plan)).concat([RELEASE]));
    if (!whole || !isAboutRow(this.steps.codeOf(whole))) return this.steps.require(whole) ? 0 : -1;
    const origin = this.plan.origin!.slot.reference;
    const sql = `SELECT MIN(${origin}) AS first, MAX(${origin}) AS last FROM ${this.plan.loadedTable}`;
    const span = this.steps.run("unfill", UNDO) ? this.steps.query("span", sql) : null;
    if (!span || !this.search(I64.parseInt(span.valueAt(0)), I64.parseInt(span.valueAt(1)) + 1)) return -1;
    return this.refused.length;
  }

  /** The steps are too many to replay, so each one's answer takes the place of the last, and holds where they stand. */
  private search(first: i64, end: i64): bool {
    const answer = this.steps.inquiry.answerTo(this.steps.endpoint, STEP);
    const outcome = answer ? new Outcome(answer) : null;
    const undo = outcome && !outcome.succeeded ? UNDO : new Array<string>();
    this.first = first;
    this.suspectsEnd = end;
    if (outcome) this.resume(answer!.get("memo"), outcome);
    for (let i = 0; i < this.refused.length; i++) this.marking.add(this.refused.at(i));
    if (this.refused.length > MOST_REFUSED) {
      const problem = `the database refuses more than ${withCommas(MOST_REFUSED)} rows, which is all that can be sorted out`;
      fail(
        LIMIT_EXCEEDED,
        `${problem}. The first is row ${this.refused.at(0).getText("origin")}: ${this.refused.at(0).getText("reason")}`,
      );
    }
    if (failed()) return false;
    if (this.first >= end) return this.steps.run("sifted", undo);
    const hasSuspects = this.first < this.suspectsEnd;
    this.width = hasSuspects ? max((this.suspectsEnd - this.first) / 2, 1) : min(this.width * 2, end - this.first);
    this.offer(undo);
    return false;
  }

  private resume(memo: Json, outcome: Outcome): void {
    this.first = I64.parseInt(memo.getText("first"));
    this.width = I64.parseInt(memo.getText("width"));
    this.suspectsEnd = I64.parseInt(memo.getText("suspectsEnd"));
    this.refused = memo.get("refused");
    const code = this.steps.codeOf(outcome);
    if (!isAboutRow(code)) {
      if (this.steps.require(outcome)) this.first += this.width;
      return;
    }
    this.suspectsEnd = this.first + this.width;
    if (this.width > 1) return;
    const said = whatWasSaid(this.steps.endpoint, outcome.cause!, code);
    const column = this.columnIn(said);
    const where = column == "" ? this.plan.order.label : `column ${quoted(column)} of ${this.plan.order.label}`;
    this.refused.push(rejection(this.first++, code, column, `${where} does not take the row: ${said}.`));
  }

  /** The first that the database's words name, if any. */
  private columnIn(said: string): string {
    const pairs = this.plan.pairs;
    for (let i = 0; i < pairs.length; i++) {
      if (hasWord(said, pairs[i].slot.name)) return pairs[i].field.name;
    }
    return "";
  }

  private offer(undo: string[]): void {
    const plan = this.plan;
    plan.rowCondition = `${plan.origin!.slot.reference} BETWEEN ${this.first} AND ${this.first + this.width - 1}`;
    const statements = undo.concat([SAVE]).concat(fillRows(plan)).concat([RELEASE]);
    plan.rowCondition = "";
    const memo = Json.object()
      .setText("first", this.first.toString())
      .setText("width", this.width.toString())
      .setText("suspectsEnd", this.suspectsEnd.toString())
      .set("refused", this.refused);
    const question = Json.object().setText("kind", "script").setTexts("setup", statements).set("memo", memo);
    this.steps.inquiry.post(this.steps.endpoint, STEP, question);
  }
}
