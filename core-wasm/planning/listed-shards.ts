import { SHARDS_DIFFER } from "../errors/codes";
import { fail } from "../errors/failure";
import { counted } from "../errors/wording";
import { Placement } from "../topology/placement";
import { Inquiry, Question } from "./inquiry";
import { Relation } from "./relation";

// No coordinator vouches for a `shards` list, so a read checks what it can.

function placementOf(inquiry: Inquiry, relation: Relation): Placement | null {
  const table = relation.storage;
  const sql = table ? relation.endpoint.dialect.checksSql(table.reference, table.facts.getText("table_name")) : "";
  const rows = sql != "" ? inquiry.ask(relation.endpoint, new Question("checks", sql).mayFail()) : null;
  return rows ? Placement.among(rows) : null;
}

/** A table that was sharded anew over fewer databases has left its old rows in the others. */
function checkPlacements(inquiry: Inquiry, relations: Relation[]): void {
  const label = relations[0].label;
  const taken = new Set<i32>();
  let first: Placement | null = null;
  let firstName = "";
  for (let i = 0; i < relations.length; i++) {
    const own = placementOf(inquiry, relations[i]);
    if (!own) continue;
    if (!first) firstName = relations[i].endpoint.name;
    if (!first) first = own;
    if (own.scheme != first.scheme || taken.has(own.index)) {
      const problem = `${label} on ${relations[i].endpoint.name} was not sharded together with that on ${firstName}`;
      fail(SHARDS_DIFFER, `${problem}, so rows could be repeated. Check the list in shards.`);
    }
    taken.add(own.index);
  }
  if (!first || taken.size >= first.count || inquiry.halted) return;
  const missing = first.count - taken.size;
  inquiry.settings.warn(
    `${label} has ${counted(first.count, "shard")}, and shards leaves out ${missing}, whose rows are not read.`,
  );
}

export function checkListedShards(inquiry: Inquiry, relations: Relation[]): void {
  const query = relations[0].query;
  if (query && relations.length > 1 && !query.plainSelect()) {
    const effect = "so its joins, aggregates, order and limit each see one shard only";
    inquiry.settings.warn(`The query runs on each shard by itself, and all their rows are given, ${effect}.`);
  }
  checkPlacements(inquiry, relations);
}
