import { Json } from "../../json/json";
import { Pending } from "../../writing/pair";
import { dropAll } from "../../writing/plan-text";
import { alterations, leftovers } from "../../writing/scripts";
import { REFILLED, REPLACED, Route, UPSERTED, WritePlan } from "../../writing/write-plan";
import { Ingest } from "./kinetica-ingest";
import { Statements } from "./kinetica-statements";

function whatIsPromised(plan: WritePlan): string {
  if (plan.route == Route.Direct) {
    const retry = plan.action == UPSERTED ? "" : ": a task that Spark runs again fails the job";
    return `Batches go straight into the table. A failed job may leave rows, but none twice${retry}.`;
  }
  if (plan.makesTable) {
    const gap = plan.action == REPLACED ? ", and is missing for a moment before that" : "";
    return `The table gets its name only when it has all rows, each once${gap}.`;
  }
  const last = plan.action == REFILLED ? "It is then emptied, and one statement copies" : "One statement then copies";
  const risk = "A failure there can leave it in part, and keeps the working table.";
  return `The table is untouched until all rows are in a working table, each once. ${last} them. ${risk}`;
}

export function guaranteeOf(plan: WritePlan): string {
  const mayWiden = plan.pairs.some((pair) => pair.former !== null || pair.pending == Pending.Width);
  const loss = mayWiden && !plan.makesTable ? " Widening a column drops the table's views." : "";
  return `Kinetica has no transactions. ${whatIsPromised(plan)}${loss}`;
}

function publishSteps(plan: WritePlan, statements: Statements): string[] {
  if (plan.makesTable) return [statements.createFresh(), statements.copy()].concat(statements.swapIn());
  const emptying = plan.action == REFILLED ? [statements.truncate()] : new Array<string>();
  return alterations(plan).concat(emptying).concat([statements.copy()]);
}

export function stepsOf(plan: WritePlan, ingest: Ingest, statements: Statements, process: Json): Json {
  if (plan.route == Route.Direct) return Json.object().setTexts("load", [ingest.step]);
  return Json.object()
    .setTexts("prepare", statements.open().concat(statements.prepare(process, ingest.keys)))
    .setTexts("load", [ingest.step])
    .setTexts("commit", publishSteps(plan, statements).concat(dropAll(plan, leftovers(plan))))
    .setTexts("abort", dropAll(plan, [plan.tables.rows, plan.tables.ledger]));
}
