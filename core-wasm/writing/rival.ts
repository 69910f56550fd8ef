import { stringifyJson } from "../json/stringify";
import { Matcher } from "./matching";
import { Slot } from "./slot";
import { Steps } from "./steps";
import { APPENDED, CREATED, UPSERTED, WritePlan } from "./write-plan";

/** Whether values that were checked for `own` are fit for `theirs`. */
function isAlike(own: Slot, theirs: Slot): bool {
  theirs.shape.passesNull = own.shape.passesNull;
  const isSameShape = stringifyJson(own.shape.toJson()) == stringifyJson(theirs.shape.toJson());
  return isSameShape && own.reference == theirs.reference && theirs.cast == "";
}

/**
 * Two appends may both find their table missing. The later one then appends to what the earlier one
 * created, if that is the table it would have made. Gives false unless the job can go on.
 */
export function yieldToRival(steps: Steps, plan: WritePlan): bool {
  const writer = plan.writer;
  if (plan.action != CREATED || plan.order.mode != "append" || !writer.canClaimNames || plan.template) return true;
  if (!steps.run("claim", writer.beginPublish(plan, []).concat(writer.claimName(plan.target)))) return false;
  writer.isPublishing = true;
  const rival = writer.findTarget(plan.order.names[0], "rival");
  if (!rival) return !steps.inquiry.halted;
  const mapping = new Matcher(plan.order, rival, writer, false).match();
  if (mapping.faults.length > 0 || mapping.pairs.length != plan.pairs.length || !rival.isTransactional) return true;
  for (let i = 0; i < plan.pairs.length; i++) {
    if (mapping.pairs[i].changesTable || !isAlike(plan.pairs[i].slot, mapping.pairs[i].slot)) return true;
  }
  for (let i = 0; i < plan.pairs.length; i++) plan.pairs[i].slot = mapping.pairs[i].slot;
  plan.target = rival;
  plan.action = plan.order.isUpsert ? UPSERTED : APPENDED;
  return true;
}
