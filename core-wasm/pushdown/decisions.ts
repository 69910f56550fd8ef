import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { ShardRead } from "../planning/shard-read";
import { aggregationText } from "./aggregation";
import { NO_LIMIT, orderText } from "./ordering";
import { sortKeys } from "./sort-text";
import { COMPLETE, LOCAL, PARTIAL, Verdict } from "./verdict";

/** Spark should ask again with a sum and a count in place of each average. */
const REWRITE = "rewrite";
/** Spark reads more rows than this in parallel, each partition with the limit. */
const MOST_ROWS_IN_ONE_PIECE: i64 = 100000;
const ONE_STATEMENT = "one statement does it for all rows";

/**
 * Which of the sample, the aggregation, the order, the limit and the offset the databases do.
 * They apply in that order, after the filters, so each can be sent only if all before it were.
 */
export class Decisions {
  sample: Verdict | null = null;
  aggregate: Verdict | null = null;
  order: Verdict | null = null;
  limit: Verdict | null = null;
  offset: Verdict | null = null;
  /** Why each endpoint must be read in one piece, or "". */
  whyOnePiece: string = "";
  /** Whether a split must keep each group's rows together. */
  keepsGroupsWhole: bool = false;

  /** Why nothing more can be sent, or "". */
  private blocker: string = "";
  /** Whether one statement may read everything. */
  private readonly canBeOnePiece: bool;

  constructor(
    private readonly request: Json,
    private readonly reads: ShardRead[],
    private readonly settings: Settings,
    /** How many tables hold the rows. Copies of one count once. */
    tables: i32,
  ) {
    const options = settings.options;
    const wanted = options.count(options.has("numPartitions") ? "numPartitions" : "mfpi");
    this.canBeOnePiece = tables == 1 && (!settings.host.isSpark || wanted <= 1);
    for (let i = 0; i < reads.length; i++) {
      if (reads[i].relation.whyUnwrapped != "") this.blocker = reads[i].relation.whyUnwrapped;
    }
    if (request.has("sample")) this.decideSample();
    if (request.has("aggregate")) this.decideAggregate();
    if (!reads[0].ordering.isEmpty) this.decideOrdering();
  }

  static isSent(verdict: Verdict | null): bool {
    return verdict !== null && (verdict.verdict == COMPLETE || verdict.verdict == PARTIAL);
  }

  /** Whether the core itself sorts rows, or merges sorted partitions. */
  get sortsLocally(): bool {
    const order = this.order;
    return order !== null && order.verdict != COMPLETE && !this.settings.host.isSpark;
  }

  /** Turns a partial aggregation into a complete one if the split that was chosen allows it. */
  settle(): void {
    const aggregate = this.aggregate;
    if (!aggregate || aggregate.verdict != PARTIAL || this.reads.length > 1) return;
    if (this.request.get("aggregate").getText("as") == PARTIAL) return;
    const split = this.reads[0].split!;
    if (split.slices.length == 1) this.aggregate = new Verdict(COMPLETE, ONE_STATEMENT);
    else if (this.reads[0].groupsBy(split.key))
      this.aggregate = new Verdict(COMPLETE, "each group is in one partition");
  }

  toJson(): Json {
    const request = this.request;
    const list = Json.list();
    this.addJson(list, "sample", `SAMPLE ${request.get("sample").getText("fraction")}`, this.sample);
    this.addJson(list, "aggregate", aggregationText(request.get("aggregate")), this.aggregate);
    this.addJson(list, "order", orderText(request), this.order);
    this.addJson(list, "offset", `OFFSET ${request.getText("offset")}`, this.offset);
    this.addJson(list, "limit", `LIMIT ${request.getText("limit")}`, this.limit);
    return list;
  }

  private addJson(list: Json, kind: string, text: string, verdict: Verdict | null): void {
    if (verdict) list.push(verdict.toJson("operation", text).setText("kind", kind));
  }

  private whyBlocked(option: string): string {
    if (option != "" && !this.settings.options.flag(option)) return `${option} is off`;
    return this.blocker;
  }

  private get hasRemainingFilters(): bool {
    return this.reads.some((read) => read.filters.remaining.length > 0);
  }

  private decideSample(): void {
    let reason = this.whyBlocked("pushDownTableSample");
    const sample = this.request.get("sample");
    if (reason == "" && !sample.getFlag("isSimple")) reason = "it repeats rows, or is one of several disjoint samples";
    if (reason == "" && !this.reads.every((read) => read.relation.endpoint.dialect.canSample(read.relation))) {
      reason = "only a stored PostgreSQL table can be sampled";
    }
    this.sample =
      reason != "" ? Verdict.local(reason) : new Verdict(COMPLETE, "the database picks the rows, by its own generator");
    if (reason == "" && this.canBeOnePiece) this.whyOnePiece = "each partition of a sample would scan the whole table";
  }

  private decideAggregate(): void {
    let reason = this.whyBlocked("pushDownAggregate");
    if (reason == "" && this.hasRemainingFilters) reason = "a filter must be checked locally first";
    for (let i = 0; i < this.reads.length && reason == ""; i++) reason = this.reads[i].aggregation!.whyLocal;
    const aggregation = this.reads[0].aggregation!;
    const indivisible = aggregation.whyIndivisible;
    if (reason == "" && indivisible != "" && !this.canBeOnePiece) reason = indivisible;
    if (reason == "" && indivisible != "" && aggregation.hasDecimalAverage) reason = indivisible;

    if (reason != "") {
      this.aggregate = new Verdict(LOCAL, reason);
    } else if (indivisible != "") {
      this.aggregate = new Verdict(COMPLETE, ONE_STATEMENT);
      this.whyOnePiece = indivisible;
    } else if (aggregation.hasAverage) {
      this.aggregate = new Verdict(REWRITE, "an average is sent as a sum and a count, so that Spark does the rounding");
    } else if (this.request.get("aggregate").getText("as") == COMPLETE) {
      this.aggregate = new Verdict(COMPLETE, "each group is in one partition");
      this.keepsGroupsWhole = true;
    } else {
      this.aggregate = new Verdict(PARTIAL, "each partition gives a row for each group, and Spark combines them");
    }
    if (this.aggregate!.verdict != COMPLETE) this.blocker = "the aggregation is not complete yet";
  }

  private decideOrdering(): void {
    const ordering = this.reads[0].ordering;
    const isSpark = this.settings.host.isSpark;
    let whyUnsorted = this.whyBlocked("pushDownLimit");
    for (let i = 0; i < this.reads.length && whyUnsorted == ""; i++) whyUnsorted = this.reads[i].ordering.whyLocal;
    const isOrdered = sortKeys(this.request).length > 0;

    let whyUncut = isOrdered ? whyUnsorted : this.blocker;
    if (whyUncut == "" && this.hasRemainingFilters) whyUncut = "a filter must be checked locally first";
    if (whyUncut == "" && !this.reads.every((read) => read.relation.canLimit))
      whyUncut = "the database has no FETCH FIRST";
    // Spark sends an order only with its limit.
    if (isSpark && whyUnsorted == "") whyUnsorted = whyUncut;

    const isWhole = this.canBeOnePiece && (!isSpark || ordering.offset > 0 || ordering.limit <= MOST_ROWS_IN_ONE_PIECE);
    const sent = new Verdict(
      isWhole ? COMPLETE : PARTIAL,
      isWhole ? ONE_STATEMENT : "each partition does it, and they are then combined",
    );
    if (isOrdered) this.order = whyUnsorted == "" ? sent : Verdict.local(whyUnsorted);
    if (ordering.offset > 0) {
      let reason = whyUncut != "" ? whyUncut : this.whyBlocked("pushDownOffset");
      if (reason == "" && !this.settings.dialect.canOffset) reason = "not every version of the database has OFFSET";
      if (reason == "" && !isWhole) reason = "rows can be skipped only in one partition";
      this.offset = reason == "" ? sent : Verdict.local(reason);
    }
    if (ordering.limit != NO_LIMIT) {
      const reason = whyUncut != "" ? whyUncut : this.whyBlocked("pushDownLimit");
      this.limit = reason == "" ? sent : Verdict.local(reason);
    }

    const isSent = Decisions.isSent(this.order) || Decisions.isSent(this.offset) || Decisions.isSent(this.limit);
    if (!isSpark || (isSent && isWhole))
      this.whyOnePiece = isOrdered ? "the rows are wanted in order" : "only some rows are wanted";
  }
}
