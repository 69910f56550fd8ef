import { Json } from "../json/json";
import { Rule, SPREAD } from "../routing/rule";
import { lowerCase } from "../values/characters";

/** The targets on the task's own host, or else any one. */
function nearestTargets(targets: Json, task: Json): Json[] {
  const host = lowerCase(task.getText("host"));
  const near: Json[] = [];
  for (let i = 0; i < targets.length && host != ""; i++) {
    if (lowerCase(targets.at(i).getText("worker")) == host) near.push(targets.at(i));
  }
  return near.length > 0 ? near : [targets.at(task.getInteger("index") % targets.length)];
}

/** Each task starts at another, so that tasks of a few rows do not all fill the first. */
function targetsOfTask(targets: Json, task: Json, autobalance: bool): Json {
  let own: Json[] = [];
  for (let i = 0; i < targets.length; i++) own.push(targets.at(i));
  if (!autobalance) own = nearestTargets(targets, task);
  const turned = Json.list();
  for (let i = 0; i < own.length; i++) turned.push(own[(i + max(task.getInteger("index"), 0)) % own.length]);
  return turned;
}

/** A retry goes to `url`, in case its node was what failed. */
function moveToNode(task: Json, load: Json): void {
  if (task.getFlag("isRetry")) return;
  const node = targetsOfTask(load.get("nodes"), task, load.getFlag("autobalance")).at(0).get("endpoint");
  load.get("targets").at(0).set("endpoint", node);
  task.get("script").get("sites").at(0).set("endpoint", node);
}

/** The load of the job's script as one task does it. Only where any shard or node will do is it another for each. */
export function loadOfTask(task: Json): Json {
  const load = task.get("script").get("load");
  if (load.get("nodes").length > 0) moveToNode(task, load);
  if (load.get("rule").getText("method") != SPREAD || load.get("targets").length == 0) return load;
  const own = targetsOfTask(load.get("targets"), task, load.getFlag("autobalance"));
  return load.set("targets", own).set("rule", Rule.evenly(SPREAD, own.length).toJson([]));
}
