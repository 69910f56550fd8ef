import { SnapshotScript } from "../dialects/dialect";
import { SplitChooser } from "../splitting/choose-split";
import { partitionCount } from "../splitting/partition-count";
import { Size } from "../splitting/size";
import { Slice, Split } from "../splitting/split";
import { Select } from "../sql/select";
import { Column } from "../types/column";
import { Inquiry } from "./inquiry";
import { Relation } from "./relation";
import { resolveStorage } from "./resolve";

/** What is read from one endpoint, and in which slices. */
export class ShardRead {
  output: Column[] = [];
  /** The checked `partitionColumn`. */
  key: Column | null = null;
  size: Size | null = null;
  split: Split | null = null;
  snapshot: SnapshotScript | null = null;

  constructor(readonly relation: Relation) {}

  /** Sets `size` and `split`, unless it must wait for answers. `index` is the endpoint's. */
  divide(inquiry: Inquiry, index: i32): void {
    const relation = this.relation;
    const asked = inquiry.questions.length;
    resolveStorage(inquiry, relation);
    if (inquiry.questions.length > asked) return;
    const size = relation.endpoint.dialect.measure(inquiry, relation, this.rows(""));
    if (!size) return;
    this.size = size;
    const count = partitionCount(size, index, inquiry.settings);
    const split = new SplitChooser(inquiry, relation, size, "").choose(this.key, count);
    this.split = split;
    if (split && split.slices.length > 1)
      this.snapshot = relation.endpoint.dialect.snapshot(relation, inquiry.settings);
  }

  statement(slice: Slice): string {
    return this.rows(slice.restriction).where(slice.condition).toString();
  }

  private rows(restriction: string): Select {
    const items = this.output.map<string>((column) => column.fetched);
    return this.relation.select(restriction).selecting(items.length > 0 ? items : ["NULL"]);
  }
}
