import { quoted } from "../errors/wording";
import { Inquiry } from "../planning/inquiry";
import { Relation, selectFromTable } from "../planning/relation";
import { Column } from "../types/column";
import { bestKey, isIndexed } from "./keys";
import { Share } from "./partition-count";
import { Size } from "./size";
import { Split } from "./split";
import { whySplitIsUnsafe } from "./steadiness";
import { givenBounds } from "./stride";

/** Without an index, each partition scans the whole table for its range. */
const MOST_UNINDEXED_PARTITIONS = 4;

/** Decides how one endpoint's rows are divided. A method gives null while it waits for an answer. */
export class SplitChooser {
  constructor(
    private readonly inquiry: Inquiry,
    private readonly relation: Relation,
    private readonly size: Size,
    /** The filter that the server applies, so that the bounds divide what is left. */
    private readonly condition: string,
    private readonly share: Share,
  ) {}

  choose(key: Column | null, count: i32): Split | null {
    const inquiry = this.inquiry;
    const relation = this.relation;
    if (!key && relation.query && !relation.plain) {
      return Split.whole("only a plain single-table SELECT is split by itself; give partitionColumn to split this one");
    }
    if (count == 1) return Split.whole(this.whyOnePartition());

    const asked = inquiry.questions.length;
    const danger = whySplitIsUnsafe(inquiry, relation, key);
    if (inquiry.questions.length > asked) return null;
    if (danger != "") {
      if (key) inquiry.settings.warn(`partitionColumn is not used: ${danger}.`);
      return Split.whole(danger);
    }
    if (key) return this.byKey(key, false, count);
    // Where a row is stored differs from one copy of a table to the next.
    const dialect = relation.endpoint.dialect;
    const hasOneStorage = dialect.nodesShareStorage || !inquiry.settings.options.has("nodes");
    if (relation.reachesStorage && hasOneStorage && dialect.canSplitStorage(relation.storage!, this.size)) {
      return dialect.splitStorage(inquiry, relation, this.size, count);
    }
    return this.byBestKey(count);
  }

  private whyOnePartition(): string {
    const options = this.inquiry.settings.options;
    const perDatabase = this.inquiry.settings.host.speaksIris ? "mfpi or numPartitions" : "mfpi";
    if (options.countsPartitions)
      return `${options.has("numPartitions") ? "numPartitions" : perDatabase} allows no more`;
    if (this.size.expectedRows < 0) return "its size is not known; give numPartitions to split it";
    if (this.size.freeConnections < 4) return "the server has few connections left";
    if (this.size.usesIndex) return "an index finds the few rows that are wanted";
    return this.share.count > 1 ? "more would gain nothing" : "it is too small to gain from more";
  }

  private byBestKey(count: i32): Split | null {
    const relation = this.relation;
    const isAutomatic = !this.inquiry.settings.options.countsPartitions;
    if (isAutomatic && !relation.storage) {
      return Split.whole("each partition would compute the view again; give numPartitions to split it anyway");
    }
    const onStorage = relation.plain !== null;
    const key = bestKey(onStorage ? relation.storage!.columns : relation.columns, relation);
    if (!key) return Split.whole("no column can be split into ranges");
    const isCostly = isAutomatic && !isIndexed(key, relation);
    if (isCostly && !relation.endpoint.dialect.snapshot([relation], this.inquiry.settings)) {
      return Split.whole("it has no indexed key; give numPartitions or partitionColumn to split it anyway");
    }
    return this.byKey(key, onStorage, isCostly ? min(count, MOST_UNINDEXED_PARTITIONS) : count);
  }

  private byKey(column: Column, onStorage: bool, count: i32): Split | null {
    const relation = this.relation;
    const dialect = relation.endpoint.dialect;
    const key = column.asStored;
    let bounds = givenBounds(this.inquiry.settings.options, key, count, dialect);
    const origin = bounds ? "evenly between lowerBound and upperBound" : "at bounds found in the data";
    if (!bounds) {
      const rows = onStorage ? selectFromTable(relation.storage!) : relation.select().where(this.condition);
      bounds = dialect.findBounds(this.inquiry, relation, rows, key, this.size, count);
    }
    if (!bounds) return null;
    const split = bounds.toSplit(key.reference, true, onStorage, "key", `ranges of ${quoted(key.name)}, cut ${origin}`);
    if (!onStorage) split.key = column;
    return split;
  }
}
