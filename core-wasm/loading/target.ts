import { OPTION_UNKNOWN, TABLE_EXISTS } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { Order } from "../writing/order";
import { findTable } from "../writing/planner";
import { slotJson } from "./typing/expectations";

/** A DataFrame's unknown options go to its driver. In a job they are mistakes, unless the dialect knows them. */
function refuseUnknown(settings: Settings): void {
  const names = settings.options.others.keys();
  for (let i = 0; i < names.length; i++) {
    if (settings.dialect.knowsProperty(names[i])) continue;
    const advice = "The properties are listed in docs/options.md, and a driver's own go in its URL.";
    fail(OPTION_UNKNOWN, `there is no property ${quoted(names[i])}. ${advice}`);
  }
}

function makesTableAnew(order: Order): bool {
  if (order.mode != "overwrite") return false;
  return order.options.has("truncate") ? !order.options.flag("truncate") : order.describesNewTable;
}

/** What the files are read for. It gives `questions` or a `result`, before any file is opened. */
export function describeTarget(write: Json, answers: Json, settings: Settings): Json {
  if (settings.host.isSpark) refuseUnknown(settings);
  const order = Order.parse(write, settings.options, settings.dialect.syntax);
  if (!order || failed()) return Json.object();
  const inquiry = Inquiry.of(settings, order.label, answers);
  const plan = findTable(inquiry, order);
  if (!plan || inquiry.halted) return Json.object().set("questions", inquiry.questions);
  const exists = plan.target.exists;
  if (exists && order.mode == "error")
    fail(TABLE_EXISTS, `${order.label} exists already. Set the mode to append, overwrite or ignore.`);
  const columns = Json.list();
  const slots = plan.model.slots;
  const hasColumns = plan.template !== null || !makesTableAnew(order);
  for (let i = 0; i < slots.length && hasColumns; i++) columns.push(slotJson(slots[i]));
  const isKept = order.mode != "overwrite" || order.options.flag("truncate");
  const result = Json.object()
    .setText("table", order.label)
    .set("files", settings.databaseFiles)
    .set("columns", columns)
    .setFlag("isLeftAlone", exists && order.mode == "ignore")
    .setFlag("keepsColumns", isKept && !settings.options.flag("evolve"))
    .setFlag("byPosition", order.byPosition)
    .setFlag("isTight", settings.options.flag("rightSize"))
    .setFlag("evolves", settings.options.flag("evolve"));
  return Json.object().set("result", result);
}
