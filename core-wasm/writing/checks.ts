import { DUPLICATE_KEY, OPTION_UNSUPPORTED, VALUE_UNREPRESENTABLE, WRITE_FAILED } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { quoted, shortened, withCommas, withoutFullStop } from "../errors/wording";
import { loadedSlots } from "./pair";
import { Slot } from "./slot";
import { Steps } from "./steps";
import { Route, WritePlan } from "./write-plan";

// What is asked of the loaded rows before they are published. Each gives false unless the job can go on.

/** A table that cannot undo a failed attempt would have its rows too. */
export function checkCount(steps: Steps, plan: WritePlan, rows: i64): bool {
  const isOwnEngine = plan.route == Route.Renamed && plan.order.options.has("createTableOptions");
  if (!isOwnEngine && plan.writer.isSureOfRows) return true;
  const count = steps.query("count", `SELECT COUNT(*) FROM ${plan.loadedTable}`);
  if (!count) return false;
  const found = I64.parseInt(count.valueAt(0));
  if (found == rows) return true;
  const problem = `${withCommas(rows)} rows were sent for ${plan.order.label}, and the database has ${withCommas(found)}`;
  fail(WRITE_FAILED, `${problem}. Check that it has transactions, and run the write again.`);
  return false;
}

/** Where a date or a time is text, a key that is spelt in another way would not be found. */
function checkSpelling(steps: Steps, plan: WritePlan, key: Slot): bool {
  const sql = key.facts.isNull ? "" : plan.writer.misspeltKeySql(plan.target, key);
  const found = sql != "" ? steps.query(`spelling ${key.name}`, sql) : null;
  if (!found || found.rows.length == 0) return sql == "" || found !== null;
  const problem = `the key ${quoted(key.name)} of ${plan.order.label} holds ${quoted(found.valueAt(0))}`;
  const form = "Shardwise writes the form 2020-01-31 23:59:59 or 2020-01-31 23:59:59.500000";
  fail(OPTION_UNSUPPORTED, `${problem}, which an upsert would not find. ${form}: bring the keys into it.`);
  return false;
}

export function checkKeys(steps: Steps, plan: WritePlan): bool {
  const keys = loadedSlots(plan.keys);
  if (keys.length == 0) return true;
  for (let i = 0; i < keys.length; i++) {
    if (!checkSpelling(steps, plan, keys[i])) return false;
  }
  const index = plan.writer.indexStaging(plan, keys);
  // The index only saves time, so a database may refuse it.
  if (index != "" && !steps.attemptScript("index", [index])) return false;
  const repeated = steps.query("repeatedKey", plan.writer.repeatedKeySql(plan, keys));
  if (!repeated || repeated.rows.length == 0) return repeated !== null;
  const parts: string[] = [];
  for (let i = 0; i < keys.length; i++) parts.push(`${shortened(keys[i].name)} = ${quoted(repeated.valueAt(i))}`);
  const advice = "Keep one row for each key.";
  fail(DUPLICATE_KEY, `the data for ${plan.order.label} has the key ${parts.join(", ")} more than once. ${advice}`);
  return false;
}

/** The server's complaint about a text that it cannot convert does not name the column, so each is tried alone. */
function checkCast(steps: Steps, plan: WritePlan, slot: Slot): bool {
  const outcome = steps.attemptQuery(`cast ${slot.name}`, plan.writer.changedByCastSql(plan.loadedTable, slot));
  const subject = `column ${quoted(slot.name)} of ${plan.order.label} is ${slot.databaseType}`;
  if (outcome && steps.codeOf(outcome) == VALUE_UNREPRESENTABLE) {
    const said = withoutFullStop(shortened(outcome.cause!.message, 200));
    fail(VALUE_UNREPRESENTABLE, `${subject}: ${said}. Mend the value.`);
  } else if (outcome && outcome.rows.length > 0) {
    fail(
      VALUE_UNREPRESENTABLE,
      `${subject}, and would round, cut or pad ${quoted(outcome.valueAt(0))}. Mend the value.`,
    );
  }
  return steps.require(outcome) !== null && !failed();
}

export function checkCasts(steps: Steps, plan: WritePlan): bool {
  const slots = loadedSlots(plan.pairs).filter((slot) => slot.cast != "");
  for (let i = 0; i < slots.length; i++) {
    if (!checkCast(steps, plan, slots[i])) return false;
  }
  return true;
}
