import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json, JsonKind } from "../json/json";
import { Settings } from "../options/settings";
import { Aggregation } from "../pushdown/aggregation";
import { Decisions } from "../pushdown/decisions";
import { FilterPushdown } from "../pushdown/filter-pushdown";
import { Ordering } from "../pushdown/ordering";
import { SplitChooser } from "../splitting/choose-split";
import { givenKey } from "../splitting/keys";
import { partitionCount, Share } from "../splitting/partition-count";
import { Size } from "../splitting/size";
import { Split } from "../splitting/split";
import { Column, requireColumn } from "../types/column";
import { Inquiry } from "./inquiry";
import { Relation } from "./relation";
import { resolveStorage } from "./resolve";

const FEW_ROWS: i64 = 1000;

function pickColumns(relation: Relation, request: Json): Column[] {
  if (!request.has("columns")) return relation.columns;
  if (request.get("columns").kind != JsonKind.List) fail(OPTION_INVALID, "columns takes a list of names.");
  const names = request.getTexts("columns");
  const picked: Column[] = [];
  for (let i = 0; i < names.length; i++) {
    const column = requireColumn(relation.columns, names[i], "the list of columns", relation.label);
    if (!column) break;
    if (picked.includes(column)) {
      fail(OPTION_INVALID, `the list of columns has ${quoted(column.name)} twice. Name it once.`);
    }
    picked.push(column);
  }
  return picked;
}

/** What is read from one table, and in which slices. */
export class ShardRead {
  /** The columns of the result. */
  output: Column[] = [];
  /** The columns that the statement returns. Some may be there only for a filter or an order. */
  fetched: Column[] = [];
  size: Size | null = null;
  split: Split | null = null;
  /** The place of its first slice among the plan's partitions. */
  firstPartition: i32 = 0;

  constructor(
    readonly relation: Relation,
    readonly filters: FilterPushdown,
    readonly aggregation: Aggregation | null,
    readonly ordering: Ordering,
    /** The checked `partitionColumn`. */
    private readonly key: Column | null,
  ) {}

  static ofAll(relations: Relation[], request: Json, filters: Json, inquiry: Inquiry): ShardRead[] {
    const reads: ShardRead[] = [];
    for (let i = 0; i < relations.length; i++) {
      const isLikeLast = i > 0 && relations[i].columns === relations[i - 1].columns && !relations[i].isView;
      reads.push(isLikeLast ? reads[i - 1].on(relations[i]) : ShardRead.of(relations[i], request, filters, inquiry));
    }
    return reads;
  }

  private static of(relation: Relation, request: Json, filters: Json, inquiry: Inquiry): ShardRead {
    const settings = inquiry.settings;
    const aggregation = request.has("aggregate")
      ? new Aggregation(request.get("aggregate"), request.getFlag("ignoresOverflow"), relation, settings)
      : null;
    const ordering = new Ordering(request, aggregation ? aggregation.groups : relation.columns, relation, settings);
    const key = givenKey(relation, settings.options);
    const read = new ShardRead(relation, new FilterPushdown(filters, relation, inquiry), aggregation, ordering, key);
    read.output = pickColumns(relation, request);
    return read;
  }

  groupsBy(column: Column | null): bool {
    const aggregation = this.aggregation;
    return column !== null && aggregation !== null && aggregation.groups.includes(column);
  }

  /** Sets `output` and `fetched`, once it is known what the database does. */
  chooseColumns(decisions: Decisions, settings: Settings): void {
    if (Decisions.isSent(decisions.aggregate)) this.output = this.aggregation!.output;
    this.fetched = this.relation.whyUnwrapped == "" ? this.output.slice() : this.relation.columns;
    if (settings.host.isSpark) return;
    const filtered = this.filters.remainingColumns.values();
    for (let i = 0; i < filtered.length; i++) this.alsoFetch(this.relation.columns[filtered[i]]);
    const keys = this.ordering.keys;
    for (let i = 0; i < keys.length && decisions.sortsLocally; i++) this.alsoFetch(keys[i].column);
  }

  /** Sets `size` and `split`, unless it must wait for answers. */
  divide(whole: Inquiry, share: Share, decisions: Decisions): void {
    const relation = this.relation;
    const inquiry = whole.at(relation.endpoint, relation.scope);
    const dialect = relation.endpoint.dialect;
    // A few rows from one statement are not worth a round of statistics.
    if (decisions.whyOnePiece != "" && Decisions.isSent(decisions.limit) && this.ordering.limit <= FEW_ROWS) {
      this.size = Size.ofRows(<f64>this.ordering.limit);
      this.split = Split.whole(decisions.whyOnePiece);
      return;
    }
    resolveStorage(inquiry, relation);
    if (inquiry.isWaiting) return;
    let size = relation.roughSize;
    if (!size || partitionCount(size, share, inquiry.settings) > 1) {
      size = dialect.measure(inquiry, relation, relation.select().selecting(["1"]).where(this.filters.condition));
    }
    if (!size) return;
    this.size = size;

    const whyWhole = relation.whyUnwrapped != "" ? relation.whyUnwrapped : decisions.whyOnePiece;
    if (whyWhole != "" || (decisions.keepsGroupsWhole && !this.groupsBy(this.key) && !relation.isView)) {
      this.split = Split.whole(whyWhole != "" ? whyWhole : "the database aggregates all rows together");
      return;
    }
    const count = partitionCount(size, share, inquiry.settings);
    let split = new SplitChooser(inquiry, relation, size, this.filters.condition, share).choose(this.key, count);
    if (!split) return;
    if (decisions.keepsGroupsWhole && !this.groupsBy(split.key))
      split = Split.whole("the database aggregates all rows together");
    this.split = split;
  }

  /** The same of a relation that has the very same columns. */
  private on(relation: Relation): ShardRead {
    const read = new ShardRead(relation, this.filters, this.aggregation, this.ordering, this.key);
    read.output = this.output;
    return read;
  }

  private alsoFetch(column: Column): void {
    if (!this.fetched.includes(column)) this.fetched.push(column);
  }
}
