import { WRITE_UNFINISHED } from "../errors/codes";
import { takeFailure } from "../errors/failure";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { planBehindCoordinator } from "../spreading/behind-coordinator";
import { SpreadJob } from "../spreading/job";
import { planOnList, refuseLoneShard } from "../spreading/on-list";
import { describeSpread } from "../spreading/plan-text";
import { Spread } from "../spreading/spread";
import { SHARDS } from "../topology/topology";
import { Job } from "./job";
import { Order } from "./order";
import { describePlan } from "./plan-text";
import { findTable, planFor } from "./planner";
import { Steps } from "./steps";
import { SKIPPED, WritePlan } from "./write-plan";

function warnIfReplaced(plan: WritePlan): void {
  if (plan.whyReplaced == "") return;
  const loss =
    "Its indexes, constraints, triggers and grants are not kept, and views of it may break. truncate=true keeps a table.";
  plan.writer.settings.warn(`${plan.order.label} is created anew, as ${plan.whyReplaced}. ${loss}`);
}

function questionsOf(inquiry: Inquiry): Json {
  return Json.object().set("questions", inquiry.questions);
}

function ending(inquiry: Inquiry, plan: WritePlan, failure: Json | null, rows: i64): Json {
  if (inquiry.isWaiting) {
    // One database may have failed while another has yet to answer. The next call meets that failure again.
    takeFailure();
    return questionsOf(inquiry);
  }
  if (!failure) warnIfReplaced(plan);
  const reply = Json.object().setTexts("warnings", inquiry.settings.warnings);
  // Whoever stopped the write must still hear that it needs `recover`.
  if (failure) return reply.set("failure", failure).setFlag("isUrgent", failure.getText("code") == WRITE_UNFINISHED);
  const result = Json.object().setText("action", plan.action).setInteger("rows", rows);
  const marking = plan.order.marking;
  return reply.set("result", marking ? result.set("rejected", marking.rejected) : result);
}

function carryOut(inquiry: Inquiry, plan: WritePlan, spread: Spread | null, process: Json): Json {
  if (plan.action == SKIPPED) return ending(inquiry, plan, null, 0);
  if (spread) {
    const job = new SpreadJob(inquiry, spread, process);
    const failure = job.conduct();
    return ending(inquiry, plan, failure, job.rows);
  }
  const job = new Job(new Steps(inquiry), plan, process);
  const failure = job.conduct();
  return ending(inquiry, plan, failure, job.rows);
}

function describe(plan: WritePlan, spread: Spread | null, process: Json): Json {
  return spread && plan.action != SKIPPED ? describeSpread(spread, process) : describePlan(plan, process);
}

/** A pure function of the request and the answers. It gives `questions`, a `result` or a `failure`, or it fails. */
export function conductWrite(write: Json, answers: Json, settings: Settings): Json {
  const order = Order.parse(write, settings.options, settings.dialect.syntax);
  if (!order) return Json.object();
  const inquiry = Inquiry.of(settings, order.label, answers);
  const isListed = settings.listOption == SHARDS;
  const own = !isListed ? findTable(inquiry, order) : null;
  let spread = isListed ? planOnList(inquiry, order) : null;
  if (own && planFor(own)) {
    spread = planBehindCoordinator(inquiry, own);
    if (!own.target.isSharded) refuseLoneShard(own);
  }
  const plan = spread ? spread.head : own;
  if (!plan || inquiry.halted) return questionsOf(inquiry);
  const process = write.get("process");
  const conductor = plan.action != SKIPPED ? plan.writer.newConductor(plan, process) : null;
  if (inquiry.halted) return questionsOf(inquiry);
  if (conductor && !write.getFlag("planOnly")) {
    const failure = conductor.conduct();
    return ending(inquiry, plan, failure, conductor.rows);
  }
  if (!write.getFlag("planOnly")) return carryOut(inquiry, plan, spread, process);
  warnIfReplaced(plan);
  const described = conductor ? conductor.describe() : describe(plan, spread, process);
  return inquiry.halted
    ? questionsOf(inquiry)
    : Json.object().set("result", described).setTexts("warnings", settings.warnings);
}
