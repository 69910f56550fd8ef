import { WRITE_UNFINISHED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Endpoint } from "../options/endpoint";
import { Inquiry } from "../planning/inquiry";
import { Steps } from "../writing/steps";
import { SPREAD_VERSION, WorkingName, WorkingTables } from "../writing/working-tables";
import { WritePlan } from "../writing/write-plan";
import { DECIDED, readRecords, Records } from "./ledger";

export function recoverCommand(lead: Endpoint, job: string): string {
  return `shardwise recover ${lead.name} --job ${job}`;
}

function isLeftDecided(steps: Steps, plan: WritePlan, tables: WorkingTables): bool {
  // Another user's ledger cannot be read, and that of a running job may be gone by now.
  const outcome = steps.attemptQuery(`${tables.ledger} records`, readRecords(tables.ledger));
  const records = outcome && outcome.succeeded ? new Records(outcome.rows) : null;
  if (!records || records.decision != DECIDED || records.note.getText("table") != plan.target.bareName) return false;
  const sql = plan.writer.isRunningSql(tables);
  const life = sql != "" ? steps.query(`${tables.ledger} life`, sql) : null;
  return sql == "" || (life !== null && !life.rows.at(0).getFlag("running"));
}

/** The recovery of an overwrite would remove what was written since, and a repeated append would add its rows twice. */
export function refuseWhileUnfinished(inquiry: Inquiry, plan: WritePlan): void {
  const steps = new Steps(inquiry.at(inquiry.endpoint, "earlier"));
  const writer = plan.writer;
  const listing = steps.require(steps.attempt("workingTables", writer.workingTablesQuestion()));
  for (let i = 0; listing && i < listing.rows.length; i++) {
    const name = WorkingName.parse(listing.rows.at(i).getText("name"));
    const prefix = writer.prefixOf(listing.rows.at(i).getText("schema_name"));
    if (!name || name.version != SPREAD_VERSION || name.role != "j0") continue;
    if (plan.target.prefix != "" && prefix != plan.target.prefix) continue;
    if (!isLeftDecided(steps, plan, new WorkingTables(prefix, name.job, 0))) continue;
    const problem = `an earlier write to ${plan.order.label} has not reached all its shards, so this one was not begun`;
    fail(WRITE_UNFINISHED, `${problem}. Complete that one with: ${recoverCommand(inquiry.endpoint, name.job)}`);
  }
}
