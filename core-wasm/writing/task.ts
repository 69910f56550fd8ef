import { CONSTRAINT_VIOLATED, REQUEST_INVALID, TASK_RETRIED, TOO_MANY_CONNECTIONS } from "../errors/codes";
import { fail, failed, failWith, takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { recordShare } from "../spreading/ledger";
import { loadOfTask } from "../spreading/task-load";
import { tagOf } from "./attempt-tag";
import { readTask, recordTask } from "./ledger";
import { Steps } from "./steps";

function nothingLoaded(): Json {
  return Json.object().setInteger("rows", 0);
}

/** One database of a task. */
class Visit {
  constructor(
    readonly steps: Steps,
    readonly script: Json,
  ) {}
}

/** One attempt at one task. A method gives null, or false, while it waits and after a failure. */
class Attempt {
  private readonly visits: Visit[] = [];
  private readonly load: Json;
  private readonly index: i32;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly task: Json,
  ) {
    this.load = loadOfTask(task);
    this.index = task.getInteger("index");
    if (this.load.getFlag("isTagged")) this.load.setText("tag", tagOf(task).toString());
  }

  run(): Json | null {
    const isRetry = this.task.getFlag("isRetry");
    if (this.task.getFlag("isEmpty") && !this.task.get("script").getFlag("runsIfEmpty")) return nothingLoaded();
    this.chooseSites(isRetry);
    if (failed() || (isRetry && !this.mayRetry())) return null;
    if (!this.runOnAll("session")) return this.giveWayIfSpare();
    const isDone = isRetry && this.wasDone();
    if (this.inquiry.halted) return null;
    if (isDone) return nothingLoaded();
    if (!this.runOnAll("begin")) return this.giveWayIfSpare();
    const result = this.visits[0].steps.load(this.load);
    return result && this.deliver(result) ? result : null;
  }

  /** The tasks of a host that streams share its rows, so all but the first can do without a connection. */
  private giveWayIfSpare(): Json | null {
    const failure = takeFailure();
    if (!failure) return null;
    const isSpare = this.index > 0 && !this.inquiry.settings.host.isSpark;
    if (isSpare && failure.getText("code") == TOO_MANY_CONNECTIONS) return nothingLoaded();
    failWith(failure);
    return null;
  }

  /** A retry goes to all databases, so that it meets every other attempt in some ledger. */
  private chooseSites(isRetry: bool): void {
    const targets = this.load.get("targets");
    const loaded = new Set<string>();
    for (let i = 0; i < targets.length; i++) loaded.add(targets.at(i).getText("endpoint"));
    const sites = this.task.get("script").get("sites");
    for (let i = 0; i < sites.length; i++) {
      const name = sites.at(i).getText("endpoint");
      const endpoint = isRetry || loaded.has(name) ? this.inquiry.settings.endpointNamed(name) : null;
      if (endpoint) this.visits.push(new Visit(new Steps(this.inquiry.at(endpoint)), sites.at(i)));
    }
    if (this.visits.length == 0) fail(REQUEST_INVALID, "the task's script is not one that the core gave.");
  }

  private mayRetry(): bool {
    const site = this.visits[0].script;
    if (site.getText("ledger") != "" || site.getFlag("isRepeatable")) return true;
    const problem = `task ${this.index} of the write to ${this.inquiry.subject} is run again, and could add its rows twice`;
    const advice = "The log has its first failure. To allow retries, let the user create tables, and leave atomic out.";
    fail(TASK_RETRIED, `${problem}, since its completion cannot be recorded. ${advice}`);
    return false;
  }

  private runOnAll(step: string, first: i32 = 0): bool {
    for (let i = first; i < this.visits.length; i++)
      this.visits[i].steps.run(step, this.visits[i].script.getTexts(step));
    return !this.inquiry.halted;
  }

  /** In the target itself, the rows of an earlier attempt could break a key before the ledger's is tried. */
  private wasDone(): bool {
    let isDone = false;
    for (let i = 0; i < this.visits.length && this.visits[i].script.getFlag("looksFirst"); i++) {
      const earlier = this.visits[i].steps.query(
        "earlier",
        readTask(this.visits[i].script.getText("ledger"), this.index),
      );
      if (earlier && earlier.rows.length > 0) isDone = true;
    }
    return isDone;
  }

  /** All attempts take the ledgers in one order, and commit only when they have all. So at most one commits. */
  private deliver(result: Json): bool {
    for (let i = 0; i < this.visits.length; i++) {
      const steps = this.visits[i].steps;
      const script = this.visits[i].script;
      if (!steps.run("deliver", script.getTexts("beforeRecord"))) return false;
      if (script.getText("ledger") == "") continue;
      const record = steps.attemptScript("record", [this.recordOf(script, result, i == 0)]);
      // Another attempt has won. This one's rows are undone when its connections close.
      if (record && steps.codeOf(record) == CONSTRAINT_VIOLATED) return true;
      if (!steps.require(record)) return false;
    }
    // The first record says how many rows the others must have, so none may be there without it.
    return (
      this.visits[0].steps.run("afterRecord", this.visits[0].script.getTexts("afterRecord")) &&
      this.runOnAll("afterRecord", 1)
    );
  }

  private recordOf(site: Json, result: Json, isFirst: bool): string {
    if (!this.load.has("rule")) return recordTask(site.getText("ledger"), this.index, result.getText("rows"));
    const targets = this.load.get("targets");
    let rows: i64 = 0;
    for (let i = 0; i < targets.length; i++) {
      if (targets.at(i).getText("endpoint") == site.getText("endpoint"))
        rows += I64.parseInt(result.get("shares").at(i).scalar);
    }
    return recordShare(site.getText("ledger"), this.index, rows, isFirst ? I64.parseInt(result.getText("rows")) : 0);
  }
}

/** It gives `questions` or a `result`, or it fails. */
export function conductTask(task: Json, answers: Json, settings: Settings): Json {
  const inquiry = Inquiry.of(settings, task.get("script").get("load").getText("table"), answers);
  const result = new Attempt(inquiry, task).run();
  if (result && task.get("script").get("load").has("tag")) result.setText("tag", tagOf(task).toString());
  return result ? Json.object().set("result", result) : Json.object().set("questions", inquiry.questions);
}
