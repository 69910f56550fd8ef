import { Writer } from "../dialects/writer";
import { TABLE_IN_USE } from "../errors/codes";
import { fail } from "../errors/failure";
import { listed } from "../errors/wording";
import { HAS_PARTITIONS, Target } from "./target";
import { WritePlan } from "./write-plan";

// An overwrite must not reach other tables' rows through their foreign keys, unless the user says so.

export function findReferrers(target: Target, writer: Writer): void {
  const sql = writer.foreignKeysSql();
  const keys = sql != "" ? writer.rows("foreignKeys", sql) : null;
  const reached = [target.reference];
  for (let next = 0; keys && next < reached.length; next++) {
    for (let i = 0; i < keys.length; i++) {
      const key = keys.at(i);
      if (writer.prefixOf(key.getText("parent_schema")) + writer.quote(key.getText("parent")) != reached[next])
        continue;
      const child = writer.prefixOf(key.getText("child_schema")) + writer.quote(key.getText("child"));
      if (child == target.reference) target.refersToItself = true;
      if (!reached.includes(child)) reached.push(child);
    }
  }
  target.referrers = reached.slice(1);
}

function referrers(plan: WritePlan): string {
  return `the foreign keys of ${listed(plan.target.referrers)} lead to it`;
}

export function checkEmptying(plan: WritePlan): void {
  if (plan.target.referrers.length == 0 || plan.order.options.flag("cascadeTruncate")) return;
  const advice = "Append with upsert, or set cascadeTruncate=true to empty those tables too.";
  fail(TABLE_IN_USE, `${plan.order.label} cannot be emptied, as ${referrers(plan)}. ${advice}`);
}

export function checkReplacing(plan: WritePlan): void {
  const target = plan.target;
  const isShardedAnew = plan.order.options.has("shard") && target.isSharded && target.whySpecial == HAS_PARTITIONS;
  const isAskedFor = (plan.order.options.has("truncate") && !plan.template) || isShardedAnew;
  let reason = target.referrers.length > 0 ? referrers(plan) : target.hasViews ? "a view depends on it" : "";
  if (reason == "" && !isAskedFor && target.whySpecial != "")
    reason = `${target.whySpecial}, which only ${target.isSharded ? "shard or " : ""}truncate=false gives up`;
  if (reason == "") return;
  const problem = `${plan.order.label} would be created anew, and ${reason}`;
  fail(TABLE_IN_USE, `${problem}. Set truncate=true to keep the table, with evolve=true if it needs other columns.`);
}
