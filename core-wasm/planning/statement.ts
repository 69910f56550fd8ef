import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Decisions } from "../pushdown/decisions";
import { NO_LIMIT } from "../pushdown/ordering";
import { Slice } from "../splitting/split";
import { Select } from "../sql/select";
import { ShardRead } from "./shard-read";

function selectItems(read: ShardRead, isSorted: bool): string[] {
  const items: string[] = [];
  for (let i = 0; i < read.fetched.length; i++) {
    const column = read.fetched[i];
    // ORDER BY prefers a result column's name to a table's, so a computed one must not borrow a name.
    const needsName = isSorted && (column.fetched != column.reference || read.aggregation !== null);
    items.push(needsName ? `${column.fetched} AS shardwise_${i + 1}` : column.fetched);
  }
  return items.length > 0 ? items : ["1"];
}

function addOrdering(select: Select, read: ShardRead, decisions: Decisions): void {
  const dialect = read.relation.endpoint.dialect;
  const ordering = read.ordering;
  const offset = Decisions.isSent(decisions.offset) ? ordering.offset : 0;
  const limit = Decisions.isSent(decisions.limit) ? ordering.reach - offset : NO_LIMIT;
  // Not every database takes a limit of 0.
  if (limit == 0 && !Decisions.isSent(decisions.aggregate)) select.where("1 = 0");
  else if (offset > 0 || limit != NO_LIMIT) dialect.applyLimit(select, limit, offset);
  if (!Decisions.isSent(decisions.order)) return;
  for (let i = 0; i < ordering.keys.length; i++) select.orderBy.push(dialect.sortClause(ordering.keys[i]));
  if (limit != NO_LIMIT && !Decisions.isSent(decisions.aggregate))
    dialect.speedUpTopRows(select, ordering, read.fetched);
}

/** The SELECT of one partition. */
export function statementOf(
  read: ShardRead,
  slice: Slice,
  decisions: Decisions,
  request: Json,
  settings: Settings,
): string {
  const relation = read.relation;
  if (relation.whyUnwrapped != "") return settings.statementPrefix + relation.query!.sql.statement;
  const select = relation.select(slice.restriction).where(slice.condition).where(read.filters.condition);
  select.selecting(selectItems(read, Decisions.isSent(decisions.order)));
  if (Decisions.isSent(decisions.sample)) relation.endpoint.dialect.addSample(select, request.get("sample"));
  if (Decisions.isSent(decisions.aggregate)) select.groupBy = read.aggregation!.groupBy;
  addOrdering(select, read, decisions);
  select.hint = settings.options.text("hint").trim();
  return settings.statementPrefix + select.toString();
}
