import { printable } from "../errors/wording";
import { Json } from "../json/json";
import { recordTask } from "./ledger";
import { Pair, Pending } from "./pair";
import { leftovers, openScript, prepareScript, publishScript } from "./scripts";
import { loadTarget, siteScript } from "./task-script";
import { REFILLED, Route, SKIPPED, WritePlan } from "./write-plan";

export function guarantee(plan: WritePlan): string {
  if (plan.action == SKIPPED) return "The table exists, and is left as it is.";
  if (plan.route == Route.Direct && plan.action != REFILLED) {
    return "Each task commits straight into the table. A failed job may leave rows, but none twice.";
  }
  if (!plan.makesTable && !plan.target.isTransactional) {
    return "The table has no transactions. A failure while it is filled can leave it in part.";
  }
  if (!plan.makesTable && plan.target.mayCommitInParts) {
    return "The table may be sharded, and the server does not promise that a transaction spans its shards. A failure while the table is filled can leave it in part.";
  }
  if (plan.whyIndirect != "" && !plan.order.options.flag("atomic")) {
    return "The coordinator commits on one shard after another, so a failure at that moment can leave some unchanged.";
  }
  const whole = "The rows are written whole or not at all, and once.";
  const mayAlter = plan.pairs.some((pair) => pair.changesTable || pair.pending == Pending.Width);
  return mayAlter && plan.writer.commitsAtAlter ? `${whole} Changes to columns commit first, and stay.` : whole;
}

function noteOn(pair: Pair): string {
  if (pair.pending == Pending.Size) return "sized from the data";
  if (pair.pending == Pending.Width) return "widened if the data needs it";
  if (pair.pending == Pending.Fit) return "kept if the data's values fit";
  if (pair.former) return `widened from ${pair.former!.databaseType}`;
  return pair.isAdded ? "added" : pair.isKey ? "key" : "";
}

export function dropAll(plan: WritePlan, tables: string[]): string[] {
  let statements: string[] = [];
  for (let i = 0; i < tables.length; i++) statements = statements.concat(plan.writer.dropWorking(tables[i]));
  return statements;
}

export function loadSteps(plan: WritePlan): string[] {
  const load = loadTarget(plan).getText("sql");
  if (plan.route == Route.Private) return [load];
  const task = siteScript(plan, "");
  const steps = task.getTexts("begin").concat([load]).concat(task.getTexts("beforeRecord"));
  if (plan.hasLedger) steps.push(recordTask(plan.tables.ledger, 0, "0"));
  return steps.concat(task.getTexts("afterRecord"));
}

function stepsJson(plan: WritePlan, process: Json): Json {
  const none = new Array<string>();
  if (plan.action == SKIPPED) return Json.object();
  const prepare = plan.hasLedger ? openScript(plan).concat(prepareScript(plan, process)) : none;
  const loaded = plan.route == Route.Direct ? none : [plan.loadedTable];
  return Json.object()
    .setTexts("prepare", plan.route == Route.Private ? openScript(plan) : prepare)
    .setTexts("load", loadSteps(plan))
    .setTexts(
      "commit",
      (plan.route == Route.Direct ? none : publishScript(plan).concat(["COMMIT"])).concat(
        dropAll(plan, leftovers(plan)),
      ),
    )
    .setTexts("abort", plan.hasLedger ? dropAll(plan, loaded.concat([plan.tables.ledger])) : none);
}

/** The plan as data and as `text`. It holds no secret. */
export function describePlan(plan: WritePlan, process: Json): Json {
  const route = plan.whyIndirect == "" ? ([] as string[]) : [`Through the coordinator: ${plan.whyIndirect}.`];
  return describeWrite(plan, plan.writer.dialect.name, guarantee(plan), route, stepsJson(plan, process));
}

/** `steps` has the statements of each phase. */
export function describeWrite(plan: WritePlan, where: string, promise: string, route: string[], steps: Json): Json {
  const lines = [`Write to ${plan.order.label} on ${where}, which is ${plan.action}`, promise];
  if (route.length > 0) lines.push("\nRoute");
  for (let i = 0; i < route.length; i++) lines.push(`  ${printable(route[i])}`);
  const columns = Json.list();
  if (plan.pairs.length > 0) lines.push("\nColumns");
  for (let i = 0; i < plan.pairs.length; i++) {
    const pair = plan.pairs[i];
    const column = Json.object().setText("name", pair.slot.name).setText("databaseType", pair.slot.databaseType);
    columns.push(
      column.setText("from", pair.field.name).setText("type", pair.field.typeText).setText("note", noteOn(pair)),
    );
    const line = `${pair.field.name} ${pair.field.typeText} -> ${pair.slot.name} ${pair.slot.databaseType}`;
    lines.push(`  ${printable(line)}${noteOn(pair) == "" ? "" : ` (${noteOn(pair)})`}`);
  }
  const phases = steps.keys();
  for (let i = 0; i < phases.length; i++) {
    const statements = steps.getTexts(phases[i]);
    if (statements.length > 0) lines.push(`\nTo ${phases[i]}`);
    for (let j = 0; j < statements.length; j++) lines.push(`  ${printable(statements[j])}`);
  }
  return Json.object()
    .setText("action", plan.action)
    .setText("guarantee", promise)
    .setTexts("route", route)
    .set("columns", columns)
    .set("steps", steps)
    .setText("text", lines.join("\n"));
}
