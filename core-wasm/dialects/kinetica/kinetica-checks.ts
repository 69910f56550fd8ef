import { CONSTRAINT_VIOLATED, DUPLICATE_KEY, WRITE_FAILED } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { quoted, shortened, withCommas } from "../../errors/wording";
import { Pair } from "../../writing/pair";
import { Outcome, Steps } from "../../writing/steps";
import { APPENDED, WritePlan } from "../../writing/write-plan";
import { TableLayout } from "./kinetica-layout";
import { Statements } from "./kinetica-statements";

// What is asked of the working rows while the target is untouched. Each gives false unless the job can go on.

export function requireCount(found: string, rows: i64, plan: WritePlan): bool {
  if (I64.parseInt(found) == rows) return true;
  const counts = `${withCommas(rows)} rows were sent for ${plan.order.label}, and the database counts ${shortened(found)}`;
  fail(WRITE_FAILED, `${counts}. Run the write again.`);
  return false;
}

function keyText(keys: Pair[], found: Outcome): string {
  const parts: string[] = [];
  for (let i = 0; i < keys.length; i++) parts.push(`${shortened(keys[i].slot.name)} = ${quoted(found.valueAt(i))}`);
  return parts.join(", ");
}

/** A copy that met a key twice would drop the row without a word, or stop half way. */
export function checkPrimaryKey(steps: Steps, plan: WritePlan, layout: TableLayout, statements: Statements): bool {
  const keys = layout.pairsOf(layout.primaryKey);
  if (keys.length == 0 || keys.length != layout.primaryKey.length) return true;
  const label = plan.order.label;
  const repeated = steps.query("repeatedKey", statements.repeatedKey(keys));
  if (!repeated) return false;
  if (repeated.rows.length > 0) {
    const problem = `the data for ${label} has the key ${keyText(keys, repeated)} more than once`;
    fail(DUPLICATE_KEY, `${problem}. Keep one row for each key.`);
    return false;
  }
  if (plan.action != APPENDED) return true;
  const taken = steps.query("takenKey", statements.takenKey(keys));
  if (!taken || taken.rows.length == 0) return taken !== null;
  const advice = "Set table.update_on_existing_pk=true to replace such rows.";
  fail(CONSTRAINT_VIOLATED, `${label} has a row with the key ${keyText(keys, taken)} already. ${advice}`);
  return false;
}
