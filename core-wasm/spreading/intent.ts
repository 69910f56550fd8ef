import { Extent } from "../encoding/extent";
import { WRITE_FAILED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { Host } from "../options/host";
import { Options } from "../options/options";
import { Inquiry } from "../planning/inquiry";
import { splitWords } from "../values/characters";
import { Order } from "../writing/order";
import { findTable, planFor, settlePending } from "../writing/planner";
import { WorkingTables } from "../writing/working-tables";
import { CREATED, REPLACED, Route, WritePlan } from "../writing/write-plan";
import { Site } from "./spread";

// What a site's ledger keeps so that `recover` can publish it. It holds no SQL, since `recover` may run with more
// privileges than whoever made the ledger. It holds the order, from which the statements are planned again.

const KEPT_OPTIONS = splitWords("upsert atomic evolve rightSize truncate cascadeTruncate createTableColumnTypes");

function mergedExtents(plan: WritePlan, results: Json): Json {
  const extents = Json.list();
  for (let i = 0; i < plan.pairs.length && plan.isMeasured; i++) {
    const extent = new Extent();
    for (let task = 0; task < results.length; task++) extent.merge(results.at(task).get("extents").at(i));
    extents.push(extent.toJson());
  }
  return extents;
}

/** `results` are the tasks'. */
export function intentOf(site: Site, results: Json): Json {
  const first = site.parts[0].plan;
  const order = first.order;
  const options = Json.object();
  for (let i = 0; i < KEPT_OPTIONS.length; i++) {
    if (order.options.has(KEPT_OPTIONS[i])) options.setText(KEPT_OPTIONS[i], order.options.text(KEPT_OPTIONS[i]));
  }
  const schema = Json.list();
  for (let i = 0; i < first.pairs.length; i++) schema.push(first.pairs[i].field.toJson(first.pairs[i].slot.name));
  const write = Json.object().setText("mode", order.mode).set("schema", schema);
  if (order.isInsert) write.setText("insert", "name");
  const parts = Json.list();
  for (let i = 0; i < site.parts.length; i++) {
    const plan = site.parts[i].plan;
    parts.push(Json.object().setText("table", plan.target.bareName).setText("action", plan.action));
  }
  return Json.object()
    .setText("host", first.writer.host.kind)
    .set("write", write)
    .set("options", options)
    .set("extents", mergedExtents(first, results))
    .set("parts", parts);
}

/** The plan of one part again. `tables` are its working tables. Null while it waits, or after a failure. */
export function planFromIntent(inquiry: Inquiry, intent: Json, tables: WorkingTables): WritePlan | null {
  const part = intent.get("parts").at(tables.part);
  const action = part.getText("action");
  const kept = Json.object();
  for (let i = 0; i < KEPT_OPTIONS.length; i++) kept.set(KEPT_OPTIONS[i], intent.get("options").get(KEPT_OPTIONS[i]));
  let options = Options.parse(kept, true).with("table", tables.prefix + part.getText("table"));
  if (action == REPLACED) options = options.with("truncate", "false");
  const order = Order.parse(intent.get("write").setText("job", tables.id), options, inquiry.settings.dialect.syntax);
  if (!order) return null;
  order.isSpread = true;
  const plan = findTable(inquiry, order);
  if (!plan) return null;
  plan.writer.host = new Host(intent.getText("host"), 1, true);
  if (!planFor(plan)) return null;
  if (!plan.makesTable) settlePending(plan, Json.list().push(Json.object().set("extents", intent.get("extents"))));
  // A rename that was cut in half has left no table of that name.
  if (plan.action != action && !(action == REPLACED && plan.action == CREATED)) {
    const problem = `${order.label} on ${inquiry.endpoint.name} has changed since it was to be ${action}`;
    fail(WRITE_FAILED, `${problem}. Put it back as it was, or take the rows from the working tables by hand.`);
  }
  plan.route = plan.makesTable ? Route.Renamed : Route.Staged;
  plan.hasLedger = false;
  plan.tables = tables;
  return plan;
}
