import { CONSTRAINT_VIOLATED, DUPLICATE_KEY, WRITE_FAILED } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { quoted, shortened, withCommas } from "../../errors/wording";
import { TableName } from "../../sql/table-name";
import { loadedSlots, Pair } from "../../writing/pair";
import { Slot } from "../../writing/slot";
import { Outcome, Steps } from "../../writing/steps";
import { APPENDED, WritePlan } from "../../writing/write-plan";
import { TableLayout } from "./kinetica-layout";
import { Statements } from "./kinetica-statements";

// What is asked of the working table while the target is untouched. Each gives false unless the job can go on.

function takesRecordsFor(made: Slot, asked: Slot): bool {
  const own = made.shape;
  const wanted = asked.shape;
  const isRoomy = own.holdsDigits(wanted.wholeDigits, wanted.places) && <u32>own.mostBytes >= <u32>wanted.mostBytes;
  return made.nullable && made.name == asked.name && own.id == wanted.id && isRoomy;
}

/** A record has no names or types, and would be misread by a table that the server has made in another way. */
export function checkWorkingColumns(plan: WritePlan, layout: TableLayout): bool {
  const name = TableName.verbatim(layout.nameBeside(plan.tables.named("rows")));
  const made = plan.writer.findTarget(name, "workingColumns");
  if (plan.writer.inquiry.halted) return false;
  const asked = loadedSlots(layout.pairsOf(layout.slots));
  for (let i = 0; i < asked.length && !failed(); i++) {
    const slot = made && i < made.slots.length ? made.slots[i] : null;
    if (slot && takesRecordsFor(slot, asked[i])) continue;
    const column = `the column ${quoted(asked[i].name)} ${asked[i].declared} for ${plan.order.label}`;
    const advice = "Cast it to another type, or use Kinetica 7.2 or later.";
    fail(WRITE_FAILED, `the server has made ${slot ? slot.declared : "nothing"} of ${column}. ${advice}`);
  }
  return !failed();
}

export function requireCount(found: string, rows: i64, plan: WritePlan): bool {
  if (I64.parseInt(found) == rows) return true;
  const sent = `${withCommas(rows)} rows were sent for ${plan.order.label}`;
  fail(WRITE_FAILED, `${sent}, and the database counts ${shortened(found)}. Run the write again.`);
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
