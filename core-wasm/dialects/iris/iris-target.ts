import { Json } from "../../json/json";
import { Question } from "../../planning/inquiry";
import { TableName } from "../../sql/table-name";
import { slotNames } from "../../writing/matching";
import { finalSlots } from "../../writing/pair";
import { Filling } from "../../writing/slot";
import { Target } from "../../writing/target";
import { WritePlan } from "../../writing/write-plan";
import { GenericWriter } from "../generic/generic-writer";
import { Description, isTable } from "./iris-catalog";

/** The catalog does not show defaults. */
function fillingOf(facts: Json): Filling {
  if (facts.getText("numbered") == "YES" || facts.getText("counted") == "YES") return Filling.Identity;
  return facts.getText("computed") == "YES" ? Filling.Computed : Filling.Unknown;
}

export function findIrisTarget(name: TableName, id: string, writer: GenericWriter): Target | null {
  const description = Description.find(writer.inquiry, writer.endpoint, name, id);
  if (!description) return null;
  const target = writer.absentTarget(name);
  target.exists = true;
  target.isView = description.facts.getText("kind") == "VIEW";
  target.takesBulkLoad = !target.isView;
  target.facts = Json.object()
    .set("class_name", description.facts.get("class_name"))
    .setText("condition", isTable(name, writer.dialect));
  for (let i = 0; i < description.columns.length; i++) {
    const slot = writer.describedSlot(description.columns.at(i));
    const facts = description.factsOf(slot.name);
    slot.nullable = facts.getText("nullable") != "NO";
    slot.filling = fillingOf(facts);
    slot.isInPrimaryKey = facts.getText("in_key") == "YES";
    target.slots.push(slot);
  }
  return target;
}

export function findUniqueKeys(target: Target, writer: GenericWriter): void {
  const sql = `SELECT t.INDEX_NAME AS "key_name", t.COLUMN_NAME AS "name" FROM INFORMATION_SCHEMA.INDEXES t
WHERE t.NON_UNIQUE = 0 AND ${target.facts.getText("condition")}`;
  const rows = writer.inquiry.ask(writer.endpoint, new Question("uniqueKeys", sql).mayFail());
  if (rows) target.facts.set("uniqueKeys", rows);
}

function upperCased(names: string[]): string[] {
  return names.map<string>((name) => name.toUpperCase());
}

/** Whether the table has one unique key, and that is the upsert's. */
export function isOnlyUniqueKey(plan: WritePlan): bool {
  const rows = plan.target.facts.get("uniqueKeys");
  const keys = upperCased(slotNames(finalSlots(plan.keys)));
  for (let i = 0; i < rows.length; i++) {
    const isSameKey = rows.at(i).getText("key_name") == rows.at(0).getText("key_name");
    if (!isSameKey || !keys.includes(rows.at(i).getText("name").toUpperCase())) return false;
  }
  return rows.length == keys.length;
}
