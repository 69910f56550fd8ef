import { FilterBinder } from "../filters/bind";
import { filterText } from "../filters/filter-text";
import { Json, JsonKind } from "../json/json";
import { Inquiry } from "../planning/inquiry";
import { Relation } from "../planning/relation";
import { allOf } from "../sql/select";
import { Sent, Translator } from "./translate";
import { EXACT, RECHECKED, Verdict } from "./verdict";

/** Gives each side of a top-level AND a verdict of its own. Spark has done that already. */
export function conjuncts(filters: Json, into: Json = Json.list()): Json {
  for (let i = 0; i < filters.length; i++) {
    const filter = filters.at(i);
    const isAnd = filter.getText("op") == "and" && filter.get("filters").kind == JsonKind.List;
    if (isAnd) conjuncts(filter.get("filters"), into);
    else into.push(filter);
  }
  return into;
}

function verdictOf(sent: Sent): Verdict {
  if (sent.exact) return new Verdict(EXACT, "the database gives exactly the rows that pass");
  if (sent.sql == "") return Verdict.local(sent.reason);
  return new Verdict(RECHECKED, `a wider condition is sent, as ${sent.reason}`);
}

/** What one endpoint makes of the request's filters. */
export class FilterPushdown {
  readonly verdicts: Verdict[] = [];
  /** The WHERE clause, or "". */
  condition: string = "";
  /** The filters that must still be applied, and the indexes of the columns that they use. */
  readonly remaining: Json = Json.list();
  readonly remainingColumns: Set<i32> = new Set();

  constructor(filters: Json, relation: Relation, inquiry: Inquiry) {
    const settings = inquiry.settings;
    const binder = new FilterBinder(relation.columns, relation.label, settings.host.isSpark);
    const translator = new Translator(inquiry, relation);
    const conditions: string[] = [];
    let room = settings.dialect.longestCondition;
    for (let i = 0; i < filters.length; i++) {
      binder.namedColumns.clear();
      const filter = binder.bind(filters.at(i));
      let sent = translator.translate(filter);
      if (!settings.options.flag("pushDownPredicate")) sent = new Sent("", false, "pushDownPredicate is off");
      else if (relation.whyUnwrapped != "") sent = new Sent("", false, relation.whyUnwrapped);
      else if (sent.sql.length > room) sent = new Sent("", false, "it is too long for one statement");
      room -= sent.sql.length;
      conditions.push(sent.sql);
      this.verdicts.push(verdictOf(sent));
      if (sent.exact) continue;
      this.remaining.push(filters.at(i));
      const named = binder.namedColumns.values();
      for (let j = 0; j < named.length; j++) this.remainingColumns.add(named[j]);
    }
    this.condition = allOf(conditions);
  }
}

/** A filter is exact or local only if it is so on every endpoint. */
export function filterVerdicts(filters: Json, endpoints: FilterPushdown[]): Json {
  const list = Json.list();
  for (let i = 0; i < filters.length; i++) {
    let verdict = endpoints[0].verdicts[i];
    for (let j = 1; j < endpoints.length; j++) {
      const other = endpoints[j].verdicts[i];
      if (other.verdict != verdict.verdict)
        verdict = new Verdict(RECHECKED, verdict.verdict == EXACT ? other.reason : verdict.reason);
    }
    list.push(verdict.toJson("filter", filterText(filters.at(i))));
  }
  return list;
}
