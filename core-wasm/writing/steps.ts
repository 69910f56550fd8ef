import { Cause } from "../errors/cause";
import { TABLE_NOT_FOUND } from "../errors/codes";
import { failFromWrite } from "../errors/explain-write";
import { failWith } from "../errors/failure";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Inquiry, rowsQuestion } from "../planning/inquiry";

const ROWS_OPTION = "spark.rows_per_partition";

/** How a step went. */
export class Outcome {
  constructor(private readonly answer: Json) {}

  get succeeded(): bool {
    return !this.answer.has("error") && !this.answer.has("failure");
  }

  /** What the driver said. Null if the step succeeded, or failed outside the database. */
  get cause(): Cause | null {
    return this.answer.has("error") ? Cause.fromJson(this.answer.get("error")) : null;
  }

  get failure(): Json {
    return this.answer.get("failure");
  }

  /** The database that reported the error, if it is another than the one that was asked. */
  get culprit(): string {
    return this.answer.get("error").getText("endpoint");
  }

  get rows(): Json {
    return this.answer.get("rows");
  }

  /** A value of the first row, by its place, as databases differ in the case of names. */
  valueAt(place: i32): string {
    return this.rows.at(0).valueAt(place).scalar;
  }
}

/**
 * A write is conducted as a read is planned: each call replays it from the start with the answers so far, and
 * ends at the first step that has none. So every method gives null, or false, while it waits.
 */
export class Steps {
  readonly endpoint: Endpoint;
  /** Whether the steps from here on clean up, and so must run even if the user has stopped the write. */
  isEnding: bool = false;
  private reconnects: bool = false;

  constructor(readonly inquiry: Inquiry) {
    this.endpoint = inquiry.endpoint;
  }

  get isWaiting(): bool {
    return this.inquiry.isWaiting;
  }

  /** Steps on the same connection that need not wait for other such steps. */
  beside(scope: string): Steps {
    const steps = new Steps(this.inquiry.at(this.endpoint, scope));
    steps.isEnding = this.isEnding;
    return steps;
  }

  /** The next step gets a new connection. Closing the old one undoes its open transaction. */
  reconnect(): void {
    this.reconnects = true;
  }

  attempt(id: string, question: Json): Outcome | null {
    const answer = this.inquiry.answerTo(this.endpoint, id);
    question.setFlag("reconnect", this.reconnects).setFlag("ending", this.isEnding);
    this.reconnects = false;
    if (answer) return new Outcome(answer);
    if (!this.isWaiting) this.inquiry.post(this.endpoint, id, question);
    return null;
  }

  attemptScript(id: string, statements: string[]): Outcome | null {
    return this.attempt(id, Json.object().setText("kind", "script").setTexts("setup", statements));
  }

  attemptQuery(id: string, sql: string): Outcome | null {
    return this.attempt(id, rowsQuestion(sql));
  }

  /** The error code of an outcome, or "" if the database reported nothing. */
  codeOf(outcome: Outcome): string {
    const cause = outcome.cause;
    return cause ? this.endpoint.dialect.classifyWrite(cause) : "";
  }

  /** Fails the call unless the step succeeded. */
  require(outcome: Outcome | null): Outcome | null {
    if (!outcome || outcome.succeeded) return outcome;
    const cause = outcome.cause;
    const culprit = outcome.culprit != "" ? this.inquiry.settings.endpointNamed(outcome.culprit) : null;
    if (cause) failFromWrite(culprit ? culprit : this.endpoint, this.inquiry.subject, cause);
    else failWith(outcome.failure);
    return null;
  }

  /** The like, where a missing table is in order too. */
  unlessMissing(outcome: Outcome | null): Outcome | null {
    return outcome && this.codeOf(outcome) == TABLE_NOT_FOUND ? outcome : this.require(outcome);
  }

  /** It has succeeded if the table exists. */
  lookFor(id: string, table: string): Outcome | null {
    return this.unlessMissing(this.attemptQuery(id, `SELECT 1 FROM ${table} WHERE 1 = 0`));
  }

  run(id: string, statements: string[]): bool {
    return statements.length == 0 || this.require(this.attemptScript(id, statements)) !== null;
  }

  runUnlessMissing(id: string, statements: string[]): bool {
    return statements.length == 0 || this.unlessMissing(this.attemptScript(id, statements)) !== null;
  }

  query(id: string, sql: string): Outcome | null {
    return this.require(this.attemptQuery(id, sql));
  }

  /** Has the host run the tasks. Gives their results. `question` may be empty once it has been answered. */
  runTasks(question: Json): Json | null {
    const options = this.inquiry.settings.options;
    if (options.has(ROWS_OPTION)) question.setInteger("rowsPerTask", options.count(ROWS_OPTION));
    const outcome = this.require(this.attempt("tasks", question.setText("kind", "tasks")));
    return outcome ? outcome.rows : null;
  }

  get haveTasksRun(): bool {
    return this.inquiry.answerTo(this.endpoint, "tasks") !== null;
  }

  /** The result has the encoder's `rows` and `extents`. */
  load(script: Json, question: Json = Json.object()): Json | null {
    const outcome = this.require(this.attempt("load", question.setText("kind", "load").set("script", script)));
    return outcome ? outcome.rows.at(0) : null;
  }
}
