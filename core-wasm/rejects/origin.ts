import { Json } from "../json/json";
import { indexOfName } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { DataField } from "../writing/order";
import { Pair } from "../writing/pair";
import { Wanted } from "../writing/slot";
import { Route, WritePlan } from "../writing/write-plan";

/** Gives the loaded table a column for each row's number, if the database may refuse a row and can go on after that. */
export function storeOrigins(plan: WritePlan): void {
  const marking = plan.order.marking;
  const isCopied = !plan.makesTable && (plan.route == Route.Staged || plan.route == Route.Private);
  const isAlone = !plan.order.isSpread && !plan.target.isSharded;
  if (!marking || !isCopied || !isAlone || !plan.target.isTransactional || !plan.writer.hasSavepoints) return;
  const names = plan.pairs.map<string>((pair) => pair.slot.name);
  const slot = plan.writer.newSlot(new Wanted(new DataType(TypeId.Int64)))!;
  slot.name = "shardwise_row";
  while (indexOfName(names, slot.name) >= 0) slot.name += "_";
  slot.reference = plan.writer.quote(slot.name);
  plan.origin = new Pair(new DataField(Json.object().setText("type", "int64"), marking.index), slot);
}
