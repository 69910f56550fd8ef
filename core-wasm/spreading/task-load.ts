import { Json } from "../json/json";
import { Rule, SPREAD } from "../routing/rule";
import { lowerCase } from "../values/characters";

/** The tables on the task's own host, or else any one. */
function nearestTargets(targets: Json, task: Json): Json[] {
  const host = lowerCase(task.getText("host"));
  const near: Json[] = [];
  for (let i = 0; i < targets.length && host != ""; i++) {
    if (lowerCase(targets.at(i).getText("worker")) == host) near.push(targets.at(i));
  }
  return near.length > 0 ? near : [targets.at(task.getInteger("index") % targets.length)];
}

/** The load of the job's script as one task does it. Only where any shard will do is it another for each. */
export function loadOfTask(task: Json): Json {
  const load = task.get("script").get("load");
  const targets = load.get("targets");
  if (load.get("rule").getText("method") != SPREAD || targets.length == 0) return load;
  let own: Json[] = [];
  for (let i = 0; i < targets.length; i++) own.push(targets.at(i));
  if (!load.getFlag("autobalance")) own = nearestTargets(targets, task);
  // Each task starts at another shard, so that tasks of a few rows do not all fill the first.
  const turned = Json.list();
  for (let i = 0; i < own.length; i++) turned.push(own[(i + max(task.getInteger("index"), 0)) % own.length]);
  return load.set("targets", turned).set("rule", Rule.evenly(SPREAD, own.length).toJson([]));
}
