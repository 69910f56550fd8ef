import { Cause } from "../errors/cause";
import { TABLE_NOT_FOUND } from "../errors/codes";
import { failFromCause } from "../errors/explain";
import { failFromWrite } from "../errors/explain-write";
import { failed, failWith } from "../errors/failure";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";

/** A statement whose result planning needs. Its id, not its SQL, ties it to a saved answer. */
export class Question {
  /** `rows`; `columns`, for a description of the result; or the name of something that only a driver can tell. */
  kind: string = "rows";
  /** What such a kind is asked about. */
  names: string[] = [];
  /** Whether planning can go on if the database refuses the statement. */
  optional: bool = false;
  /** Whether a missing table is an answer with no rows, and not an error. */
  absentIfMissing: bool = false;
  /** Whether it runs in a transaction that is open, and not in one of its own. */
  isBare: bool = false;
  setup: string[] = [];
  teardown: string[] = [];

  constructor(
    readonly id: string,
    readonly sql: string,
  ) {}

  describing(): Question {
    return this.ofKind("columns");
  }

  ofKind(kind: string, names: string[] = []): Question {
    this.kind = kind;
    this.names = names;
    return this;
  }

  mayFail(): Question {
    this.optional = true;
    return this;
  }

  within(setup: string, teardown: string): Question {
    this.setup.push(setup);
    this.teardown.push(teardown);
    return this;
  }
}

/** The answers so far, and the questions that the host must run before it calls again. */
export class Inquiry {
  private waiting: bool = false;

  private constructor(
    readonly settings: Settings,
    readonly subject: string,
    /** The database that it is about, for those who ask only one. */
    readonly endpoint: Endpoint,
    readonly questions: Json,
    private readonly answers: Map<string, Json>,
    /** Starts the id of each question. */
    private readonly scope: string,
    private readonly parent: Inquiry | null,
  ) {}

  static of(settings: Settings, subject: string, answers: Json): Inquiry {
    const byKey = new Map<string, Json>();
    for (let i = 0; i < answers.length; i++) {
      const answer = answers.at(i);
      byKey.set(`${answer.getText("id")} ${answer.getText("endpoint")}`, answer);
    }
    return new Inquiry(settings, subject, settings.endpoints[0], Json.list(), byKey, "", null);
  }

  /** A part of it that goes on while other parts wait. `scope` keeps apart those that ask the same database. */
  at(endpoint: Endpoint, scope: string = ""): Inquiry {
    const within = scope == "" ? this.scope : `${this.scope}${scope}/`;
    return new Inquiry(this.settings, this.subject, endpoint, this.questions, this.answers, within, this);
  }

  get isWaiting(): bool {
    return this.waiting;
  }

  /** Whether this call can no longer end in a plan. */
  get halted(): bool {
    return failed() || this.waiting;
  }

  post(endpoint: Endpoint, id: string, question: Json): void {
    this.questions.push(question.setText("id", this.scope + id).setText("endpoint", endpoint.name));
    this.wait();
  }

  /** Like `ask`, but what the database or the way to it does wrong is left in the answer's `error`. */
  probe(endpoint: Endpoint, question: Question): Json | null {
    const answer = this.answerTo(endpoint, question.id);
    if (!answer) this.post(endpoint, question.id, this.toJson(endpoint, question));
    if (!answer || !answer.has("failure")) return answer;
    failWith(answer.get("failure"));
    return null;
  }

  /**
   * The answer's rows or columns. Null means that the caller must give up: the question is now
   * asked, or it failed. An optional question that the database refused has no rows.
   */
  ask(endpoint: Endpoint, question: Question): Json | null {
    const answer = this.probe(endpoint, question);
    if (!answer) return null;
    if (!answer.has("error")) return answer.get(question.kind == "columns" ? "columns" : "rows");
    const cause = Cause.fromJson(answer.get("error"));
    if (question.optional && endpoint.dialect.isRefusal(cause)) return Json.list();
    if (question.absentIfMissing && endpoint.dialect.classify(cause) == TABLE_NOT_FOUND) return Json.list();
    if (this.settings.writes) failFromWrite(endpoint, this.subject, cause);
    else failFromCause(endpoint, this.subject, cause);
    return null;
  }

  answerTo(endpoint: Endpoint, id: string): Json | null {
    const key = `${this.scope}${id} ${endpoint.name}`;
    return this.answers.has(key) ? this.answers.get(key) : null;
  }

  private wait(): void {
    this.waiting = true;
    if (this.parent) this.parent!.wait();
  }

  private toJson(endpoint: Endpoint, question: Question): Json {
    const dialect = endpoint.dialect;
    return Json.object()
      .setText("kind", question.kind)
      .setTexts("names", question.names)
      .setTexts("setup", question.isBare ? question.setup : dialect.beginQuestion(this.settings).concat(question.setup))
      .setText("sql", (dialect.takesAnyPrefix ? this.settings.statementPrefix : "") + question.sql)
      .setTexts("teardown", question.isBare ? question.teardown : question.teardown.concat(dialect.endQuestion()));
  }
}

export function rowsQuestion(sql: string): Json {
  return Json.object().setText("kind", "rows").setTexts("setup", []).setText("sql", sql);
}
