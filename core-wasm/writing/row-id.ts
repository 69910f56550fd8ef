import { OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { lowerCase } from "../values/characters";
import { WritePlan } from "./write-plan";

/** As on IRIS, it gives way to a column of the data. */
function freeName(plan: WritePlan): string {
  const taken = plan.pairs.map<string>((pair) => lowerCase(pair.slot.name));
  let name = "id";
  for (let n = 1; taken.includes(name); n++) name = `id${n}`;
  return name;
}

/** What `publicrowid` adds to a new table, if anything. It is at `place` among `count` tables that share the numbers. */
export function rowIdItems(plan: WritePlan, place: i32, count: i32): string[] {
  if (!plan.makesTable || !plan.order.options.flag("publicrowid")) return [];
  const item = plan.writer.rowIdItem(plan.writer.quote(freeName(plan)), plan, place, count);
  if (item != "") return [item];
  const where = count > 1 ? " across shards" : plan.keys.length > 0 ? " beside the key of an upsert" : "";
  fail(OPTION_UNSUPPORTED, `${plan.writer.dialect.name} cannot number rows${where}. Set publicrowid to false.`);
  return [];
}
