import { Json } from "../json/json";
import { changeState, createLedger, LOADING, PUBLISHED, recordJob, RENAMING } from "./ledger";
import { finalSlots, loadedSlots } from "./pair";
import { Target } from "./target";
import { SINGLE_VERSION } from "./working-tables";
import { REFILLED, REPLACED, Route, UPSERTED, WritePlan } from "./write-plan";

// The statements of a job's own connection, in the order in which it runs them.

/** This is where a user who may create no table is found out. */
export function openScript(plan: WritePlan): string[] {
  const writer = plan.writer;
  if (plan.route == Route.Private) return writer.session().concat(writer.createPrivate(loadedSlots(plan.loadedPairs)));
  const create = createLedger(plan.tables.ledger) + writer.workingTableOptions;
  return writer.session().concat(writer.beginJob(plan.tables)).concat(plan.preparations).concat([create]);
}

/** `process` tells `recover` whose job it is. */
export function jobNote(plan: WritePlan, version: i32, process: Json): Json {
  return Json.object()
    .setInteger("version", version)
    .setText("table", plan.target.bareName)
    .setText("machine", process.getText("machine"))
    .setText("process", process.getText("id"))
    .setText("started", process.getText("time"));
}

/** Creates the table that the tasks load, unless that is the target. */
export function createLoadedTable(plan: WritePlan): string[] {
  const slots = loadedSlots(plan.loadedPairs);
  if (plan.route == Route.Renamed) return plan.writer.createTable(plan.tables.fresh, slots, plan);
  return plan.route == Route.Staged ? plan.writer.createStaging(plan.tables.rows, slots, plan) : [];
}

export function prepareScript(plan: WritePlan, process: Json): string[] {
  const record = recordJob(plan.tables.ledger, jobNote(plan, SINGLE_VERSION, process));
  return [record].concat(createLoadedTable(plan)).concat(plan.writer.holdJob(plan.tables));
}

function begin(plan: WritePlan, changes: string[]): string[] {
  return plan.writer.isPublishing ? changes : plan.writer.beginPublish(plan, changes);
}

/** Makes the table that is to take the target's name, unless the tasks have loaded that very table. */
export function buildTable(plan: WritePlan): string[] {
  if (plan.route == Route.Renamed) return [];
  const slots = finalSlots(plan.pairs);
  const fresh = plan.tables.fresh;
  return plan.writer.createTable(fresh, slots, plan).concat([plan.writer.copyRows(plan.loadedTable, fresh, slots)]);
}

function makeTable(plan: WritePlan): string[] {
  const writer = plan.writer;
  const script = buildTable(plan);
  if (plan.hasLedger) script.push(changeState(plan.tables.ledger, LOADING, RENAMING));
  return begin(plan, [])
    .concat(script)
    .concat(writer.swapIn(plan, plan.action == REPLACED));
}

/** Where the transaction can, it creates the table under its own name, which its indexes are then named after. */
function makeFromTemplate(plan: WritePlan, template: Target): string[] {
  const writer = plan.writer;
  const target = plan.target;
  const working = plan.tables.named("new");
  const table = writer.commitsAtAlter ? new Target(target.prefix, working, working) : target;
  const copy = writer.copyRows(plan.loadedTable, table.reference, finalSlots(plan.pairs));
  const script = [writer.createLike(table.reference, template)].concat(alterations(plan, table)).concat([copy]);
  if (!writer.commitsAtAlter) {
    if (plan.action == REPLACED) script.unshift(`DROP TABLE ${target.reference}`);
    return begin(plan, []).concat(script).concat(afterFilling(plan));
  }
  script.push(changeState(plan.tables.ledger, LOADING, RENAMING));
  return begin(plan, [])
    .concat(script)
    .concat(writer.swapIn(plan, plan.action == REPLACED));
}

export function alterations(plan: WritePlan, table: Target = plan.target): string[] {
  const changes: string[] = [];
  for (let i = 0; i < plan.pairs.length; i++) {
    const pair = plan.pairs[i];
    if (pair.isAdded) changes.push(plan.writer.addColumn(pair.slot));
    else if (pair.former) changes.push(plan.writer.widenColumn(pair.slot, plan.model));
  }
  return changes.length == 0 ? changes : plan.writer.alterTable(table, changes);
}

function emptying(plan: WritePlan): string[] {
  return plan.action == REFILLED ? plan.writer.emptyTable(plan.target, false) : new Array<string>();
}

export function fillRows(plan: WritePlan): string[] {
  if (plan.action == UPSERTED) return plan.writer.upsert(plan);
  return [plan.writer.copyRows(plan.movedRows, plan.target.reference, finalSlots(plan.pairs))];
}

/** Brings the loaded rows into a target that is kept. */
export function moveRows(plan: WritePlan): string[] {
  return emptying(plan).concat(fillRows(plan));
}

export function beforeFilling(plan: WritePlan): string[] {
  return begin(plan, alterations(plan)).concat(emptying(plan));
}

export function afterFilling(plan: WritePlan): string[] {
  return plan.hasLedger ? [changeState(plan.tables.ledger, LOADING, PUBLISHED)] : new Array<string>();
}

function fillTable(plan: WritePlan): string[] {
  return beforeFilling(plan).concat(fillRows(plan)).concat(afterFilling(plan));
}

/** All but its COMMIT. */
export function publishScript(plan: WritePlan): string[] {
  if (plan.template) return makeFromTemplate(plan, plan.template!);
  return plan.makesTable ? makeTable(plan) : fillTable(plan);
}

/** The working tables that are left when all went well. The ledger goes last, since it says what the others are. */
export function leftovers(plan: WritePlan): string[] {
  const wasCopied = plan.route == Route.Staged || (plan.route == Route.Renamed && !plan.makesTable);
  const tables = wasCopied ? [plan.loadedTable] : new Array<string>();
  if (plan.action == REPLACED && plan.writer.keepsOldTable) tables.push(plan.tables.old);
  if (plan.hasLedger) tables.push(plan.tables.ledger);
  return tables;
}
